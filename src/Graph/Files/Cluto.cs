using System.Globalization;
using MbiSbm.Input;

namespace MbiSbm.Graph;

/// <summary>
/// CLUTO's sparse matrix: a line of sizes, and for each page a line with pairs of a column and a value.
/// </summary>
internal static class Cluto
{
    public static Network Read(string path, TableOptions options)
    {
        long[] sizes = [];
        List<Edge> edges = [];
        int row = -1;
        foreach (string line in TextFile.Lines(path, options).SkipWhile(string.IsNullOrWhiteSpace))
        {
            string[] words = line.Split((char[])[], StringSplitOptions.RemoveEmptyEntries);
            sizes = row >= 0 ? sizes : Array.ConvertAll(words, Whole);
            foreach (string[] pair in row >= 0 ? words.Chunk(2) : [])
            {
                edges.Add(
                    pair is [string column, string value]
                    && row < sizes[0]
                    && Whole(column) >= 1
                    && Whole(column) <= sizes[1]
                    && EdgeHeading.Number(value) is >= 0 and < 1e15 and double weight
                        ? new(row, (int)Whole(column) - 1, weight)
                        : throw new InvalidDataException(
                            $"{path}, line {row + 2}: an entry is outside the matrix, or has no value from 0 up."
                        )
                );
            }

            row++;
        }

        return MatrixNodes.Joined(path, (sizes[0], sizes[1], sizes[2]), edges, options.Warn);
    }

    private static long Whole(string word) => long.TryParse(word, CultureInfo.InvariantCulture, out long n) ? n : -1;
}
