using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace MbiSbm.Model;

/// <summary>Gives each named piece of work a seed of its own, so that the order of work does not matter.</summary>
[Experimental(Plumbing.Id)]
public static class Seeds
{
    /// <summary>The seed of a piece of work.</summary>
    public static int Derive(int seed, string name) =>
        BinaryPrimitives.ReadInt32BigEndian(XxHash64.Hash(Encoding.UTF8.GetBytes(name), seed)) & int.MaxValue;
}
