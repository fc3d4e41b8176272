using System.Buffers.Binary;
using System.Text;
using Org.BouncyCastle.Crypto.Digests;

namespace Polyserial.Engine.Randomness;

/// <summary>
/// The first 64 bits of SHA-256, for keys and checksums that must be the same in every process and release. The
/// framework's SHA-256 would load OpenSSL into whichever program hosts the library.
/// </summary>
internal static class Digest
{
    /// <summary>Of the text in UTF-8, followed by the bytes.</summary>
    public static long Of(string text, ReadOnlySpan<byte> bytes = default)
    {
        var sha = new Sha256Digest();
        sha.BlockUpdate(Encoding.UTF8.GetBytes(text));
        sha.BlockUpdate(bytes);
        Span<byte> hash = stackalloc byte[sha.GetDigestSize()];
        sha.DoFinal(hash);
        return BinaryPrimitives.ReadInt64BigEndian(hash);
    }
}
