using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Polyserial.Engine.Randomness;

namespace Polyserial.Engine.Tests;

public sealed class DigestTests
{
    [Theory]
    [InlineData("")]
    [InlineData("bootstrap")]
    [InlineData("n=500;θ=0.5,0,1,-1.5,-0.5,0.5,1.5;normal;ε=0.05;shifted-t df=10 shift=10/-2")]
    public void A_digest_is_the_start_of_the_frameworks_SHA_256_at_every_length(string text)
    {
        byte[] bytes = new byte[100_000];
        new Random(1).NextBytes(bytes);
        foreach (int length in Enumerable.Range(0, 200).Append(bytes.Length))
        {
            byte[] expected = SHA256.HashData([.. Encoding.UTF8.GetBytes(text), .. bytes.AsSpan(0, length)]);
            Assert.Equal(BinaryPrimitives.ReadInt64BigEndian(expected), Digest.Of(text, bytes.AsSpan(0, length)));
        }
    }
}
