using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Polyserial.Engine.Randomness;

/// <summary>The first 64 bits of SHA-256, for keys that must be the same in every process and release.</summary>
internal static class Digest
{
    public static long Of(string text, ReadOnlySpan<byte> bytes = default)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(text));
        hash.AppendData(bytes);
        return BinaryPrimitives.ReadInt64BigEndian(hash.GetHashAndReset());
    }
}
