using System.Security.Cryptography;
using System.Text.Json;
using MbiSbm.Input;

namespace MbiSbm.Ingest;

/// <summary>SHA-256, in lower-case hex.</summary>
public static class Hashes
{
    public static string OfFile(string path)
    {
        using FileStream file = File.Exists(path)
            ? new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 20)
            : throw new InvalidDataException($"{path}: no such file.");
        return Convert.ToHexStringLower(Digests.Of(HashAlgorithmName.SHA256, file));
    }

    /// <summary>The hash of some values as JSON.</summary>
    public static string Of(params object?[] values) =>
        Convert.ToHexStringLower(Digests.Sha256(JsonSerializer.SerializeToUtf8Bytes(values)));
}
