using System.Globalization;
using System.Runtime.CompilerServices;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>timing.csv in a network's folder: each edge's days, its period, and the numbers of its sittings.</summary>
internal static class TimingFile
{
    private const string Name = "timing.csv";

    private static readonly string[] Headers = ["page", "user", "days", "period", "sittings"];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(Network network, Func<int, ReadOnlySpan<byte>> users, string folder)
    {
        string path = Path.Combine(folder, Name);
        if (network.Timing is not { } timing)
        {
            if (IsOurs(path))
            {
                File.Delete(path);
            }

            return;
        }

        Adjacency links = network.Links(Side.Page);
        using CsvFile csv = new(path, Headers);
        byte[] list = [];
        for (int page = 0; page < links.Count; page++)
        {
            ReadOnlySpan<byte> id = network.Pages.Utf8Id(page);
            for (int edge = links.Offsets[page]; edge < links.Offsets[page + 1]; edge++)
            {
                int room = 11 * timing.Sittings.Degree(edge);
                list = list.Length >= room ? list : new byte[2 * room];
                int length = 0;
                foreach (int sitting in timing.Sittings.Of(edge))
                {
                    (sitting + 1).TryFormat(list.AsSpan(length), out int digits, default, CultureInfo.InvariantCulture);
                    length += digits + 1;
                    list[length - 1] = (byte)' ';
                }

                csv.Text(id).Text(users(links.Neighbours[edge])).Number(timing.Days[edge]).Number(timing.Periods[edge]);
                csv.Plain(list.AsSpan(0, Math.Max(0, length - 1))).EndRow();
            }
        }
    }

    /// <summary>The network with the file's timing, if it has one. A row without an edge is passed over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Network Read(Network network, string? path, NodeTable pages, NodeTable users, TableOptions options)
    {
        if (!IsOurs(path))
        {
            return network;
        }

        int[] rows = new int[network.EdgeCount];
        Array.Fill(rows, -1);
        List<ushort> days = new(rows.Length);
        List<ushort> periods = new(rows.Length);
        List<int> offsets = new(rows.Length + 1) { 0 };
        List<int> sittings = [];
        int most = (int)Math.Min(Array.MaxLength - 1, Limits.ClaimedNodes + (10L * rows.Length));
        using Table table = Table.Open(path!, new(new Column("sittings")), options);
        while (table.Read())
        {
            int page = pages.PositionOf(table, 0);
            int user = users.PositionOf(table, 1);
            if ((page | user) >= 0 && network.Links(Side.Page).Find(page, user) is >= 0 and int edge)
            {
                rows[edge] = days.Count;
                days.Add((ushort)Number(table, table[2], 1, ushort.MaxValue));
                periods.Add((ushort)Number(table, table[3], 0, ushort.MaxValue));
                foreach (Range word in table[4].Length == 0 ? default : table[4].AsSpan().Split(' '))
                {
                    sittings.Add(Number(table, table[4].AsSpan(word), 1, most));
                }

                offsets.Add(sittings.Count);
            }
        }

        if (rows.AsSpan().Count(-1) is > 0 and int lacking)
        {
            options.Warn($"{path} lacks {lacking.Of("edge")}, each of which counts as one day's, of no sitting.");
        }

        Adjacency read = new([.. offsets], [.. sittings], null);
        return network.With(new Timing([.. days], [.. periods], read, sittings.Append(0).Max() + 1).Among(rows));
    }

    /// <summary>A file of that name may be someone else's.</summary>
    private static bool IsOurs(string? path) =>
        File.Exists(path)
        && TextFile.Head(path).Split('\n')[0].Split([',', ';', '\t']).Select(Column.Fold).SequenceEqual(Headers);

    private static int Number(Table table, ReadOnlySpan<char> text, int least, int most) =>
        int.TryParse(text is [.., '.', '0'] ? text[..^2] : text, CultureInfo.InvariantCulture, out int value)
        && value >= least
        && value <= most
            ? value
            : throw table.Error($"{Table.Quote(text.ToString())} is not a whole number from {least} to {most}.");
}
