using System.Globalization;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>DB-IP's free city database, downloaded once into the cache.</summary>
internal static class DbIp
{
    public const string Credit = "IP geolocation by DB-IP (https://db-ip.com), under CC BY 4.0.";

    /// <summary>The edition that the store used if it is at hand, else the newest at hand, else a new one.</summary>
    public static async Task<string> DatabaseAsync(string? used, Endpoints endpoints, IngestContext context)
    {
        string[] cached = Cached(endpoints, context);
        if (cached.Length > 0)
        {
            return cached.FirstOrDefault(path => Path.GetFileName(path) == used) ?? cached[^1];
        }

        foreach ((string month, Uri url) in Editions(endpoints, context.Clock))
        {
            string path = Path.Combine(Folder(endpoints, context), $"dbip-city-lite-{month}.mmdb");
            string packed = $"{path}.gz";
            using FileStream turn = await FileLock.TakeAsync($"{path}.lock", context.Cancellation);
            if (File.Exists(path))
            {
                return path;
            }

            if (await context.Web.DownloadAsync(url, packed, context.Progress, context.Cancellation))
            {
                Unpack(packed, path);
                return path;
            }
        }

        throw new FetchException(
            $"{endpoints.DbIp}: no edition for this month or the last. Set [geolocation] mmdb to a file."
        );
    }

    /// <summary>The editions at hand, oldest first.</summary>
    public static string[] Cached(Endpoints endpoints, IngestContext context) =>
        [.. Directory.GetFiles(Folder(endpoints, context), "*.mmdb").Order(StringComparer.Ordinal)];

    /// <summary>This month's edition, and last month's, which is the only one in the first days of a month.</summary>
    public static IEnumerable<(string Month, Uri Url)> Editions(Endpoints endpoints, TimeProvider clock) =>
        Enumerable
            .Range(0, 2)
            .Select(age => clock.GetUtcNow().AddMonths(-age).ToString("yyyy-MM", CultureInfo.InvariantCulture))
            .Select(month => (month, new Uri(endpoints.DbIp.Replace("{month}", month, StringComparison.Ordinal))));

    private static string Folder(Endpoints endpoints, IngestContext context) =>
        Directory.CreateDirectory(Path.Combine(context.Cache, $"db-ip-{Hashes.Of(endpoints.DbIp)[..8]}")).FullName;

    private static void Unpack(string packed, string path)
    {
        string part = $"{path}.part";
        try
        {
            using (InputFile content = new(packed))
            using (FileStream file = File.Create(part))
            {
                content.CopyTo(file);
            }

            new MmdbLocator([part]).Dispose();
            File.Move(part, path, overwrite: true);
        }
        catch (InvalidDataException error)
        {
            throw new FetchException("The download of DB-IP's database is damaged. Run again.", cause: error);
        }
        finally
        {
            File.Delete(packed);
            File.Delete(part);
        }
    }
}
