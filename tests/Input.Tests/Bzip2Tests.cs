namespace MbiSbm.Input.Tests;

/// <summary>Our decoder against two compressors that are not ours.</summary>
public sealed class Bzip2Tests : IDisposable
{
    private readonly TempFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void What_a_library_compresses_comes_back() =>
        Assert.All(Enumerable.Range(0, 150).Select(seed => Sample(seed, 1 + (seed * seed))), bytes =>
            Assert.Equal(bytes, Decoded(Packed.Bzip2(bytes, 1 + (bytes.Length % 3))))
        );

    [Theory]
    [InlineData("-1")]
    [InlineData("-9")]
    public void What_bzip2_compresses_comes_back(string level)
    {
        byte[] periodic = [.. Enumerable.Range(0, 1_200_000).Select(at => (byte)(at % 3))];
        Assert.All(
            [
                [],
                new byte[20_000_000],
                periodic,
                Sample(1, 2_000_000),
                Sample(2, 2_000_000),
            ],
            bytes =>
            {
                Child.Run(Parts.Program("bzip2"), "-f", level, _files.Write("sample", bytes)).Succeeded();
                Assert.True(bytes.AsSpan().SequenceEqual(Decoded(File.ReadAllBytes(_files["sample.bz2"]))));
            }
        );
    }

    [Fact]
    public void No_cut_and_no_flipped_bit_gives_other_bytes()
    {
        var bytes = Sample(3, 600);
        var whole = Packed.Bzip2(bytes);
        for (var at = 4; at < whole.Length; at++)
        {
            Assert.Throws<InvalidDataException>(() => Decoded(whole[..at]));
            var error = Record.Exception(() =>
                Assert.Equal(
                    bytes,
                    Decoded([.. whole[..at], (byte)(whole[at] ^ (1 << (at % 8))), .. whole[(at + 1)..]])
                )
            );
            Assert.True(error is null or InvalidDataException, $"{error}");
        }
    }

    [Fact]
    public void A_randomised_block_with_zeros_after_it_is_read_as_bzip2_reads_it()
    {
        // A block is marked by hand and given the sum of the text. bzip2 itself checks that it then means the text.
        Random random = new(1);
        byte[] text = [.. Enumerable.Range(0, 400_000).Select(at => (byte)(64 + (at % 2 * 16) + random.Next(16)))];
        byte[] flipped = [.. text];
        Randomised.Undo(flipped);
        static string Bits(byte[] bytes) => string.Concat(bytes.Select(value => $"{value:B8}"));
        var marked = Bits(Packed.Bzip2(flipped));
        marked = marked.Replace(marked[80..112], Bits(Packed.Bzip2(text))[80..112]).Remove(112, 1).Insert(112, "1");
        byte[] packed = [.. marked.Chunk(8).Select(bits => Convert.ToByte(new string(bits), 2))];

        var read = Child.Run(Parts.Program("bzip2"), "-dc", _files.Write("marked.bz2", packed)).Succeeded().Output;

        Assert.Equal(text, System.Text.Encoding.ASCII.GetBytes(read));
        Assert.Equal(text, Decoded([.. packed, .. new byte[1000]]));
    }

    /// <summary>Bytes of a small or large alphabet, with runs of every length.</summary>
    private static byte[] Sample(int seed, int length)
    {
        Random random = new(seed);
        var letters = seed % 2 == 0 ? 256 : random.Next(1, 20);
        return
        [
            .. Enumerable
                .Range(0, length)
                .SelectMany(_ =>
                    Enumerable.Repeat(
                        (byte)(letters * Math.Pow(random.NextDouble(), 3)),
                        random.Next(200) == 0 ? random.Next(600) : random.Next(1, 3)
                    )
                )
                .Take(length),
        ];
    }

    private byte[] Decoded(byte[] packed)
    {
        using InputFile file = new(_files.Write("packed", packed));
        using MemoryStream content = new();
        file.CopyTo(content);
        return content.ToArray();
    }
}
