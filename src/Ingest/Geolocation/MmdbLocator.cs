using System.Globalization;
using System.Net;
using System.Net.Sockets;
using MaxMind.Db;

namespace MbiSbm.Ingest;

/// <summary>
/// MaxMind DB files, with nested records (GeoLite2, DB-IP) or flat ones. The first that knows an address wins.
/// </summary>
internal sealed class MmdbLocator(IReadOnlyList<string> paths) : ILocator
{
    private readonly (string Path, Reader Reader)[] _files =
    [
        .. paths.Select(path => (path, Guarded(path, () => new Reader(path)))),
    ];

    public int BatchSize => 20_000;

    public static string? CreditFor(IReadOnlyList<string> paths)
    {
        using MmdbLocator locator = new(paths);
        string names = string.Concat(
            locator._files.Select(file => Path.GetFileName(file.Path) + file.Reader.Metadata.DatabaseType)
        );
        bool Names(string maker) => names.Contains(maker, StringComparison.OrdinalIgnoreCase);
        return Names("geolite")
                ? "This product includes GeoLite2 data created by MaxMind, available from https://www.maxmind.com."
            : Names("dbip") ? DbIp.Credit
            : null;
    }

    public Task<Location?[]> LocateAsync(IPAddress[] addresses) =>
        Task.FromResult(
            Array.ConvertAll(addresses, address =>
                _files
                    .Where(file =>
                        address.AddressFamily == AddressFamily.InterNetwork || file.Reader.Metadata.IPVersion == 6
                    )
                    .Select(file =>
                        Read(Guarded(file.Path, () => file.Reader.Find<Dictionary<string, object>>(address)))
                    )
                    .FirstOrDefault(location => location is not null)
            )
        );

    public void Dispose()
    {
        foreach ((string Path, Reader Reader) file in _files)
        {
            file.Reader.Dispose();
        }
    }

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is InvalidDatabaseException or DeserializationException or ArgumentException)
        {
            throw new InvalidDataException(
                $"{path}: this is not a whole MMDB file. Unpack it, or download it again.",
                error
            );
        }
    }

    private static Location? Read(Dictionary<string, object>? record)
    {
        object? Field(string flat, string group, string nested) =>
            record?.GetValueOrDefault(flat)
            ?? (record?.GetValueOrDefault(group) as Dictionary<string, object>)?.GetValueOrDefault(nested);

        return Location.Of(
            Field("country_code", "country", "iso_code") as string,
            Place.Of(
                Degrees(Field("latitude", "location", "latitude")),
                Degrees(Field("longitude", "location", "longitude"))
            )
        );
    }

    /// <summary>Through text, so that a float's 52.37 stays 52.37.</summary>
    private static double? Degrees(object? value) =>
        double.TryParse(
            Convert.ToString(value, CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture,
            out double degrees
        )
            ? degrees
            : null;
}
