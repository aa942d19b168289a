using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>A group for each of some items, numbered from 0. An item in group -1 takes no part.</summary>
internal sealed record Grouping(int[] Of, int Count)
{
    /// <summary>Each item in a group of its own.</summary>
    public static Grouping Singletons(int count) => new([.. Enumerable.Range(0, count)], count);

    /// <summary>The same groups without the empty ones, in the order of their first members.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Grouping Compact()
    {
        int[] numbers = new int[Count];
        Array.Fill(numbers, -1);
        int count = 0;
        foreach (int group in Of)
        {
            if (group >= 0 && numbers[group] < 0)
            {
                numbers[group] = count++;
            }
        }

        return Then(new(numbers, count));
    }

    /// <summary>The items grouped as their groups are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Grouping Then(Grouping ofGroups)
    {
        int[] outer = new int[Of.Length];
        for (int item = 0; item < outer.Length; item++)
        {
            outer[item] = Of[item] < 0 ? -1 : ofGroups.Of[Of[item]];
        }

        return new(outer, ofGroups.Count);
    }

    /// <summary>The groups grouped as their members are in a coarser grouping of the same items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Grouping Within(Grouping coarser)
    {
        int[] outer = new int[Count];
        for (int item = 0; item < Of.Length; item++)
        {
            if (Of[item] >= 0)
            {
                outer[Of[item]] = coarser.Of[item];
            }
        }

        return new(outer, coarser.Count);
    }

    /// <summary>Items share a group if they do both here and in another grouping.</summary>
    public Grouping Crossed(Grouping other)
    {
        Dictionary<long, int> numbers = [];
        int Number(long pair) => numbers.TryAdd(pair, numbers.Count) ? numbers.Count - 1 : numbers[pair];
        int[] both = [.. Of.Zip(other.Of, (a, b) => a < 0 ? -1 : Number(((long)a * other.Count) + b))];
        return new(both, numbers.Count);
    }

    /// <summary>The items of each group, in rising order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[][] Members()
    {
        int[] sizes = new int[Count + 1];
        foreach (int group in Of)
        {
            sizes[group + 1]++;
        }

        int[][] members = Array.ConvertAll(sizes[1..], size => new int[size]);
        for (int item = Of.Length - 1; item >= 0; item--)
        {
            if (Of[item] >= 0)
            {
                members[Of[item]][--sizes[Of[item] + 1]] = item;
            }
        }

        return members;
    }
}
