using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Org.BouncyCastle.Crypto;
using Org.BouncyCastle.Security;

namespace MbiSbm.Input;

/// <summary>
/// Hashes and secrets. On Linux .NET takes them from OpenSSL, and aborts if that is missing, as it is on a bare Debian.
/// There the slower Bouncy Castle gives the same bytes.
/// </summary>
public static class Digests
{
    private static readonly bool SystemHasThem =
        !OperatingSystem.IsLinux()
        || NativeLibrary.TryLoad("libssl.so.3", out _)
        || NativeLibrary.TryLoad("libssl.so.1.1", out _);

    public static byte[] Sha256(byte[] bytes) => Of(HashAlgorithmName.SHA256, new MemoryStream(bytes));

    public static byte[] Of(HashAlgorithmName algorithm, Stream stream) =>
        SystemHasThem ? CryptographicOperations.HashData(algorithm, stream) : Managed(algorithm, stream);

    /// <summary>HMAC with SHA-256.</summary>
    public static byte[] Keyed(byte[] secret, byte[] bytes) =>
        SystemHasThem ? HMACSHA256.HashData(secret, bytes) : ManagedKeyed(secret, bytes);

    public static byte[] Secret(int length)
    {
        if (SystemHasThem)
        {
            return RandomNumberGenerator.GetBytes(length);
        }

        using BinaryReader random = new(File.OpenRead("/dev/urandom"));
        return random.ReadBytes(length);
    }

    internal static byte[] Managed(HashAlgorithmName algorithm, Stream stream)
    {
        IDigest digest = DigestUtilities.GetDigest(algorithm.Name);
        byte[] block = new byte[1 << 14];
        for (int read = stream.Read(block); read > 0; read = stream.Read(block))
        {
            digest.BlockUpdate(block, 0, read);
        }

        return DigestUtilities.DoFinal(digest);
    }

    internal static byte[] ManagedKeyed(byte[] secret, byte[] bytes) =>
        MacUtilities.CalculateMac("HMAC-SHA256", new Org.BouncyCastle.Crypto.Parameters.KeyParameter(secret), bytes);
}
