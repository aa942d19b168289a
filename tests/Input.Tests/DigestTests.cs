using System.Security.Cryptography;

namespace MbiSbm.Input.Tests;

public sealed class DigestTests
{
    [Theory]
    [InlineData("MD5", 0)]
    [InlineData("SHA1", 100)]
    [InlineData("SHA256", 100_000)]
    public void A_system_without_OpenSSL_gets_the_same_hashes(string name, int length)
    {
        byte[] secret = [1, 2];
        var bytes = new byte[length];
        new Random(1).NextBytes(bytes);

        Assert.Equal(
            CryptographicOperations.HashData(new(name), bytes),
            Digests.Managed(new(name), new MemoryStream(bytes))
        );
        Assert.Equal(HMACSHA256.HashData(secret, bytes), Digests.ManagedKeyed(secret, bytes));
    }
}
