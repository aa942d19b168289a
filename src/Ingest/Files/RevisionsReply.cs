using System.Text;
using System.Text.Json;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>The revisions in a reply of the Action API, live or saved, in either format version.</summary>
internal static class RevisionsReply
{
    /// <summary>A file may hold one reply, an array of them, or one on each line.</summary>
    public static IEnumerable<Revision> Read(FileReading file)
    {
        JsonReaderOptions syntax = new() { AllowMultipleValues = true, MaxDepth = Limits.Nesting };
        Utf8JsonReader reader = new(Encoding.UTF8.GetBytes(file.Text()), syntax);
        List<Revision> revisions = [];
        StandInIds standIns = new();
        long count = 0;
        bool isOfPages = false;
        try
        {
            while (reader.Read())
            {
                JsonElement value = JsonElement.ParseValue(ref reader);
                foreach (JsonElement reply in value.ValueKind == JsonValueKind.Array ? value.Items() : [value])
                {
                    Check(reply, file);
                    isOfPages |= reply.At("query").Flag("pages");
                    revisions.AddRange(
                        Revisions(reply, read => standIns.Next(read.Page, read.Editor, read.Time, ++count))
                            .Zip(Entries(reply), (read, entry) => Flagged(read, entry.Revision, file))
                    );
                }
            }
        }
        catch (Exception error) when (Json.IsMalformed(error))
        {
            string line = error is JsonException { LineNumber: { } number } ? $", line {number + 1}" : "";
            throw new InvalidDataException($"{file.Path}{line}: the API reply is cut or malformed.", error);
        }

        file.CheckForHistories(
            isOfPages ? revisions.DistinctBy(revision => revision.Page).Count() : 0,
            revisions.Count
        );
        return revisions;
    }

    /// <param name="reply">The reply.</param>
    /// <param name="standIn">Gives an id to a revision that has none; without it, that is a fault.</param>
    public static IEnumerable<Revision> Revisions(JsonElement reply, Func<Revision, long>? standIn = null)
    {
        // Format version 1 leaves out a flag that is not set, as both do with one that was not asked for.
        bool marksMinor = Entries(reply).Any(one => one.Revision.Text("minor") is not null);
        foreach ((JsonElement entry, JsonElement revision) in Entries(reply))
        {
            long? time = revision.Text("timestamp") is { } stamp
                ? Timestamps.Parse(stamp) ?? throw new FormatException(stamp)
                : null;
            Revision read = new(
                new(entry.Integer("pageid"), Titles.Spaced(entry.Text("title") ?? ""), (int?)entry.Integer("ns")),
                revision.Integer("revid") ?? 0,
                time,
                revision.Flag("userhidden")
                    ? Editor.Hidden
                    : Editor.Named(
                        revision.Text("user") ?? throw new FormatException("A revision has no user."),
                        revision.Flag("anon")
                    )
            )
            {
                IsMinor = revision.Flag("minor") ? true : marksMinor ? false : null,
                Text = revision.Text("sha1") is { } sha1
                    ? Reverts.OfHash(sha1)
                    : Reverts.OfTags(revision.Flag("tags") ? $"{revision.At("tags")}" : null, time),
            };
            yield return read.Page is { Id: null, Title: "" } ? throw new FormatException("A revision has no page.")
            : read.Id > 0 ? read
            : read with { Id = standIn?.Invoke(read) ?? throw new FormatException("A revision has no id.") };
        }
    }

    private static Revision Flagged(Revision read, JsonElement edit, FileReading file) =>
        read with { Editor = file.Flagged(read.Editor, edit.Text("bot") is null ? null : edit.Flag("bot")) };

    /// <summary>
    /// Each revision with its page. In the lists of edits one object is both, and log entries are not edits.
    /// </summary>
    private static IEnumerable<(JsonElement Page, JsonElement Revision)> Entries(JsonElement reply) =>
        Pages(reply)
            .SelectMany(page => page.At("revisions").Items().Select(revision => (page, revision)))
            .Concat(
                ((string[])["usercontribs", "recentchanges", "watchlist"])
                    .SelectMany(list => reply.At("query", list).Items())
                    .Where(edit => edit.Text("type") is null or "edit" or "new")
                    .Select(edit => (edit, edit))
            );

    private static IEnumerable<JsonElement> Pages(JsonElement reply) =>
        reply.At("query", "pages").Items().Concat(reply.At("query", "allrevisions").Items());

    private static void Check(JsonElement reply, FileReading file)
    {
        if (reply.At("error").Text("code") is { } code)
        {
            throw new InvalidDataException(
                $"{file.Path}: the reply is the API's error {Table.Quote(code)}. Fetch it again."
            );
        }

        if (Entries(reply).Any(entry => !(entry.Revision.Flag("user") || entry.Revision.Flag("userhidden"))))
        {
            throw new InvalidDataException(
                $"{file.Path}: revisions lack their user. Fetch them with ids|timestamp|user."
            );
        }

        bool goesOn = reply.At("continue").Flag("rvcontinue") || reply.At("query-continue").Flag("revisions");
        foreach (JsonElement page in Pages(reply))
        {
            if (page.Integer("pageid") is { } id)
            {
                file.Notes.Ended[id] = !goesOn || file.Notes.Ended.GetValueOrDefault(id);
            }

            if (page.Flag("missing") || page.Flag("invalid"))
            {
                file.Skip("missing pages");
            }
        }
    }
}
