using System.IO.Hashing;
using System.Net;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>The store's table of locations, which is only ever streamed.</summary>
internal static class Locations
{
    public static IEnumerable<(int Editor, Location Location)> Of(
        Store store,
        string? source,
        Dataset dataset,
        Func<int, bool> wanted
    )
    {
        if (source is null)
        {
            yield break;
        }

        int[] numbers = dataset.AddressNumbers();
        using Statement rows = new(
            store,
            "SELECT editor, country, latitude, longitude FROM locations WHERE source = ? AND editor < ?"
        );
        for (rows.Bind(1, source).Bind(2, (long)numbers.Length); rows.Step();)
        {
            if (
                numbers[rows.Integer(0)] is >= 0 and int editor
                && wanted(editor)
                && Location.Of(rows.IsNull(1) ? null : rows.Text(1), Place.Of(rows.Real(2), rows.Real(3)))
                    is { } location
            )
            {
                yield return (editor, location);
            }
        }
    }

    /// <summary>How many of a dataset's editors have a location, and a hash of those in any order.</summary>
    public static (int Count, ulong Digest) Survey(Store store, Dataset dataset)
    {
        int count = 0;
        ulong digest = 0;
        foreach ((int editor, (string? country, Place? place)) in dataset.Locations(store, _ => true))
        {
            ulong placed = XxHash3.HashToUInt64(
                MemoryMarshal.AsBytes<double>([place?.Latitude ?? 999, place?.Longitude ?? 999]),
                editor
            );
            count = count + 1;
            digest = digest + XxHash3.HashToUInt64(MemoryMarshal.AsBytes(country.AsSpan()), (long)placed);
        }

        return (count, digest);
    }

    /// <summary>The rows of a dataset's IP editors that a source has not been asked about.</summary>
    public static int[] Unasked(Store store, string source, Dataset dataset)
    {
        int[] numbers = dataset.AddressNumbers();
        using Statement asked = new(store, "SELECT editor FROM locations WHERE source = ? AND editor < ?");
        for (asked.Bind(1, source).Bind(2, (long)numbers.Length); asked.Step();)
        {
            numbers[asked.Integer(0)] = -1;
        }

        return [.. Enumerable.Range(0, numbers.Length).Where(row => numbers[row] >= 0)];
    }

    public static async Task AskAsync(IngestContext context, string source, int[] editors, ILocator locator)
    {
        for (int done = 0; done < editors.Length;)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            IPAddress[] batch = Batch(context.Store, editors.AsSpan(done), locator.BatchSize);
            Location?[] found = await locator.LocateAsync(batch);
            using SqliteTransaction transaction = context.Store.Sql.BeginTransaction();
            using Statement add = new(context.Store, "INSERT INTO locations VALUES (?, ?, ?, ?, ?)");
            foreach (Location? at in found)
            {
                add.Bind(1, source).Bind(2, (long)editors[done++]).Bind(3, at?.Country);
                add.Bind(4, at?.Place?.Latitude).Bind(5, at?.Place?.Longitude).Run();
            }

            transaction.Commit();
            context.Progress("Locating addresses", done, editors.Length);
        }
    }

    /// <summary>
    /// The first addresses. Those that are not public are sent to no service, so they take no place in its batch.
    /// </summary>
    private static IPAddress[] Batch(Store store, ReadOnlySpan<int> editors, int size)
    {
        const int Most = 50_000;
        using SqliteTransaction reading = store.Sql.BeginTransaction(deferred: true);
        using Statement name = new(store, "SELECT name FROM editors WHERE id = ?");
        List<IPAddress> batch = [];
        for (int sent = 0; sent < size && batch.Count < Math.Min(Most, editors.Length);)
        {
            for (name.Bind(1, (long)editors[batch.Count]); name.Step();)
            {
                batch.Add(IPAddress.Parse(name.Text(0)));
            }

            sent += Addresses.IsPublic(batch[^1]) ? 1 : 0;
        }

        return [.. batch];
    }
}
