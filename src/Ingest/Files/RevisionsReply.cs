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
        try
        {
            while (reader.Read())
            {
                JsonElement value = JsonElement.ParseValue(ref reader);
                foreach (JsonElement reply in value.ValueKind == JsonValueKind.Array ? value.Items() : [value])
                {
                    Check(reply, file);
                    revisions.AddRange(Revisions(reply));
                }
            }
        }
        catch (Exception error) when (Json.IsMalformed(error))
        {
            string line = error is JsonException { LineNumber: { } number } ? $", line {number + 1}" : "";
            throw new InvalidDataException($"{file.Path}{line}: the API reply is cut or malformed.", error);
        }

        file.CheckForHistories(revisions.DistinctBy(revision => revision.Page).Count(), revisions.Count);
        return revisions;
    }

    public static IEnumerable<Revision> Revisions(JsonElement reply)
    {
        foreach (JsonElement entry in Pages(reply))
        {
            WikiPage page = new(
                entry.Integer("pageid"),
                Titles.Spaced(entry.Text("title") ?? ""),
                (int?)entry.Integer("ns")
            );
            foreach (JsonElement revision in entry.At("revisions").Items())
            {
                if (revision.Text("user") is null && !revision.Flag("userhidden"))
                {
                    throw new FormatException("A revision has no user.");
                }

                yield return new(
                    page,
                    revision.Integer("revid") ?? throw new FormatException("A revision has no id."),
                    revision.Text("timestamp") is { } time
                        ? Timestamps.Parse(time) ?? throw new FormatException(time)
                        : null,
                    revision.Flag("userhidden")
                        ? Editor.Hidden
                        : Editor.Named(revision.Text("user"), revision.Flag("anon"))
                );
            }
        }
    }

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

            if (
                page.At("revisions")
                    .Items()
                    .Any(r => r.Integer("revid") is null || !(r.Flag("user") || r.Flag("userhidden")))
            )
            {
                throw new InvalidDataException(
                    $"{file.Path}: revisions lack their id or user. Fetch them with rvprop=ids|timestamp|user."
                );
            }
        }
    }
}
