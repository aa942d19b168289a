namespace MbiSbm.Benchmarks;

/// <summary>
/// Dumps with every field of the real ones, and as hard to compress: each revision has a hash and a comment. A third of
/// the edits are from reserved addresses, and activity is heavy-tailed.
/// </summary>
internal static class SyntheticDumps
{
    private static readonly DateTime Start = new(2005, 1, 1);

    public static void WriteStub(TextWriter writer, int revisions)
    {
        Random random = new(1);
        writer.Write("<mediawiki xmlns=\"http://www.mediawiki.org/xml/export-0.11/\" version=\"0.11\">\n");
        for (int page = 1, written = 0; written < revisions; page++)
        {
            writer.Write(
                $"  <page>\n    <title>{Words(random, 2)} {page}</title>\n    <ns>0</ns>\n    <id>{page}</id>\n"
            );
            int count = Math.Min(revisions - written, 2 + Skewed(random, 100));
            for ((int last, int id) = (written + count, random.Next(1_000_000)); written < last; written++)
            {
                (int parent, (bool anonymous, int user, string name)) = (id, Editor(random));
                id += random.Next(1, 5_000_000);
                writer.Write(
                    $"""
                        <revision>
                          <id>{id}</id>
                          <parentid>{parent}</parentid>
                          <timestamp>{Start.AddSeconds(id):s}Z</timestamp>
                          <contributor>
                            {(anonymous ? $"<ip>{name}</ip>" : $"<username>{name}</username>\n        <id>{user}</id>")}
                          </contributor>
                          <comment>{Words(random, random.Next(1, 12))}</comment>
                          <model>wikitext</model>
                          <format>text/x-wiki</format>
                          <text bytes="{random.Next(90_000)}" id="{id}" />
                          <sha1>{Hash(random)}</sha1>
                        </revision>

                    """
                );
            }

            writer.Write("  </page>\n");
        }

        writer.Write("</mediawiki>\n");
    }

    /// <summary>The layout of 78 fields, in order of time.</summary>
    public static void WriteTsv(TextWriter writer, int revisions)
    {
        Random random = new(1);
        for (int id = 1; id <= revisions; id++)
        {
            (int page, (bool anonymous, int user, string name)) = (1 + Skewed(random, revisions / 10), Editor(random));
            string Since(int seed) => $"{Start.AddSeconds(seed * 97L):yyyy-MM-dd HH:mm:ss}.0";
            string[] row =
            [
                .. Enumerable
                    .Range(0, 78)
                    .Select(field =>
                        field switch
                        {
                            0 => "enwiki",
                            2 => "revision",
                            3 => "create",
                            4 => Since(id + 1_000_000),
                            5 => Words(random, random.Next(1, 12)),
                            6 => anonymous ? "" : $"{user}",
                            8 or 9 => name,
                            19 => anonymous ? "true" : "false",
                            22 or 23 or 24 => anonymous ? "" : Since(user),
                            28 => $"{page}",
                            29 or 30 => $"Article_number_{page}",
                            31 or 33 => "0",
                            37 or 38 => Since(page),
                            60 => $"{id}",
                            25 or 26 or 39 or 40 or 61 or 65 or 66 => $"{random.Next(90_000)}",
                            67 => Hash(random),
                            16 or 17 or 18 or 20 or 32 or 34 or 35 or 36 or 62 or 70 or 72 or 75 => "false",
                            _ => "",
                        }
                    ),
            ];
            writer.Write(string.Join('\t', row) + "\n");
        }
    }

    private static (bool Anonymous, int Number, string Name) Editor(Random random) =>
        (random.Next(6), Skewed(random, 300_000)) switch
        {
            (0, int n) => (true, n, $"198.{18 + (n >> 16 & 1)}.{n >> 8 & 255}.{n & 255}"),
            (1, int n) => (true, n, $"2001:DB8:{n >> 16:X}:{n & 0xFFFF:X}:0:0:0:1"),
            (_, int n) => (false, n + 1, $"Account {n}"),
        };

    private static int Skewed(Random random, int limit) => (int)(limit * Math.Pow(random.NextDouble(), 3));

    private static string Hash(Random random) => random.GetString("0123456789abcdefghijklmnopqrstuvwxyz", 31);

    private static string Words(Random random, int count) =>
        string.Join(
            ' ',
            Enumerable
                .Range(0, count)
                .Select(_ => string.Concat($"{Skewed(random, 5000) * 7919}".Select(digit => "etaoinshrd"[digit - '0'])))
        );
}
