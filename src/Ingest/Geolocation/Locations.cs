using System.Net;
using System.Runtime.InteropServices;
using Dapper;
using Microsoft.Data.Sqlite;

namespace MbiSbm.Ingest;

/// <summary>The store's table of locations.</summary>
internal static class Locations
{
    /// <summary>Gives a dataset's editors the locations that a source has for them.</summary>
    public static void Attach(Store store, string? source, Dataset dataset)
    {
        Dictionary<long, Location?> known = Known(store, source);
        foreach (ref DatasetEditor editor in CollectionsMarshal.AsSpan(dataset.Editors))
        {
            editor = editor with { Location = known.GetValueOrDefault(editor.Row) };
        }
    }

    /// <summary>The rows of a dataset's IP editors that a source has not been asked about.</summary>
    public static long[] Unasked(Store store, string source, Dataset dataset)
    {
        Dictionary<long, Location?> known = Known(store, source);
        return
        [
            .. dataset
                .Editors.Where(e => e.Kind == EditorKind.Ip && !known.ContainsKey(e.Row))
                .Select(e => e.Row)
                .Order(),
        ];
    }

    public static async Task AskAsync(IngestContext context, string source, long[] editors, ILocator locator)
    {
        using Statement name = new(context.Store, "SELECT name FROM editors WHERE id = ?");
        List<(long Row, IPAddress Address)> asked = [];
        foreach (long editor in editors)
        {
            for (name.Bind(1, editor); name.Step();)
            {
                asked.Add((editor, IPAddress.Parse(name.Text(0))));
            }
        }

        // Those that are not public go last, so that they leave no gaps in the batches of a service.
        int done = 0;
        foreach (
            (long Row, IPAddress Address)[] batch in asked
                .OrderBy(one => !Addresses.IsPublic(one.Address))
                .Chunk(locator.BatchSize)
        )
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Location?[] found = await locator.LocateAsync([.. batch.Select(one => one.Address)]);
            using SqliteTransaction transaction = context.Store.Sql.BeginTransaction();
            context.Store.Sql.Execute(
                "INSERT INTO locations VALUES (@source, @Row, @Country, @Latitude, @Longitude)",
                batch.Zip(found, (one, at) => new
                {
                    source,
                    one.Row,
                    at?.Country,
                    at?.Place?.Latitude,
                    at?.Place?.Longitude,
                })
            );
            transaction.Commit();
            context.Progress("Locating addresses", done += batch.Length, editors.Length);
        }
    }

    private static Dictionary<long, Location?> Known(Store store, string? source) =>
        store
            .Sql.Query<(long Editor, string? Country, double? Latitude, double? Longitude)>(
                "SELECT editor, country, latitude, longitude FROM locations WHERE source = @source",
                new { source },
                buffered: false
            )
            .ToDictionary(row => row.Editor, row => Location.Of(row.Country, Place.Of(row.Latitude, row.Longitude)));
}
