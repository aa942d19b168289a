using System.Runtime.CompilerServices;

namespace MbiSbm.Model;

/// <summary>A group for each of some items, numbered from 0. An item in group -1 takes no part.</summary>
internal sealed record Grouping(int[] Of, int Count)
{
    /// <summary>Each item in a group of its own.</summary>
    public static Grouping Singletons(int count) => new([.. Enumerable.Range(0, count)], count);

    /// <summary>Puts items in a random order, several times as fast as a seeded <see cref="Random"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Shuffle(int[] items, Random random)
    {
        ulong state = (ulong)random.NextInt64();
        for (int last = items.Length - 1; last > 0; last--)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            int other = (int)(((state >> 32) * (ulong)(last + 1)) >> 32);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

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

    /// <summary>For each group, its number among those that have items, or -1.</summary>
    public Grouping Occupied()
    {
        int count = 0;
        return new(Array.ConvertAll(Sizes(), size => size > 0 ? count++ : -1), count);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Sizes()
    {
        int[] sizes = new int[Count + 1];
        foreach (int group in Of)
        {
            sizes[group + 1]++;
        }

        return sizes[1..];
    }

    /// <summary>The sum of the items' values in each group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Sums(double[] values)
    {
        double[] sums = new double[Count + 1];
        for (int item = 0; item < Of.Length; item++)
        {
            sums[Of[item] + 1] += values[item];
        }

        return sums[1..];
    }

    /// <summary>The items of each group, in rising order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[][] Members()
    {
        int[] sizes = Sizes();
        int[][] members = Array.ConvertAll(sizes, size => new int[size]);
        for (int item = Of.Length - 1; item >= 0; item--)
        {
            if (Of[item] >= 0)
            {
                members[Of[item]][--sizes[Of[item]]] = item;
            }
        }

        return members;
    }
}
