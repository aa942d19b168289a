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
        string folder = Directory
            .CreateDirectory(Path.Combine(context.Cache, $"db-ip-{Hashes.Of(endpoints.DbIp)[..8]}"))
            .FullName;
        string[] cached = [.. Directory.GetFiles(folder, "*.mmdb").Order(StringComparer.Ordinal)];
        if (cached.Length > 0)
        {
            return cached.FirstOrDefault(path => Path.GetFileName(path) == used) ?? cached[^1];
        }

        // In the first days of a month, only last month's edition exists.
        foreach (int age in (int[])[0, 1])
        {
            string month = context.Clock.GetUtcNow().AddMonths(-age).ToString("yyyy-MM", CultureInfo.InvariantCulture);
            Request request = new(
                new(endpoints.DbIp.Replace("{month}", month, StringComparison.Ordinal)),
                Service.Other
            );
            string path = Path.Combine(folder, $"dbip-city-lite-{month}.mmdb");
            string packed = $"{path}.{Environment.ProcessId}.gz";
            if (await context.Web.DownloadAsync(request, packed, context.Progress, context.Cancellation))
            {
                Unpack(packed, path);
                return path;
            }
        }

        throw new FetchException(
            $"{endpoints.DbIp}: no edition for this month or the last. Set [geolocation] mmdb to a file."
        );
    }

    private static void Unpack(string packed, string path)
    {
        string part = $"{packed}.part";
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
