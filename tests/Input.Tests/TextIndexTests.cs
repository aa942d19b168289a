namespace MbiSbm.Input.Tests;

public sealed class TextIndexTests
{
    [Fact]
    public void Short_and_long_texts_get_the_numbers_that_a_dictionary_gives()
    {
        var (random, index, expected) = (new Random(1), new TextIndex(), new Dictionary<string, int>());
        for (var round = 0; round < 50_000; round++)
        {
            var text = random.GetString("\0\u0001aé", random.Next(11));
            Assert.Equal(expected.GetValueOrDefault(text, -1), index.Find(text));
            expected.TryAdd(text, expected.Count);
            Assert.Equal(expected[text], index.Add(text));
        }

        Assert.All(expected, pair => Assert.Equal(pair.Key, index.Texts[pair.Value]));
    }
}
