namespace Polyserial.Kernels.Rules;

/// <summary>
/// One counter of Philox4x32-10, or the 128 random bits that it encrypts to, and where those stand in a stream. The
/// host encrypts <see cref="Counters"/> at a time in vectors, which ILGPU cannot compile; a test holds the two equal.
/// </summary>
internal readonly record struct PhiloxBlock(uint A, uint B, uint C, uint D)
{
    public const int Rounds = 10;
    public const uint FirstFactor = 0xD2511F53;
    public const uint SecondFactor = 0xCD9E8D57;
    public const uint FirstKeyStep = 0x9E3779B9;
    public const uint SecondKeyStep = 0xBB67AE85;

    /// <summary>
    /// A stream gives (B, A) of so many counters in turn, then their (D, C), and then takes the next ones.
    /// </summary>
    public const int Counters = 32;
    public const int Parts = 4;

    /// <summary>The counters that a stream uses up for so many draws of 32 bits.</summary>
    public static int CountersFor(int draws) => (draws + (Parts * Counters) - 1) / (Parts * Counters) * Counters;

    [MethodImpl(AggressiveInlining)]
    public static int PositionOf(int counter, int part) =>
        (counter / Counters * Parts * Counters) + (part / 2 * 2 * Counters) + (counter % Counters * 2) + (part % 2);

    [MethodImpl(AggressiveInlining)]
    public static int CounterAt(int position) => (position / (Parts * Counters) * Counters) + (position / 2 % Counters);

    [MethodImpl(AggressiveInlining)]
    public static int PartAt(int position) => (position / (2 * Counters) % 2 * 2) + (position % 2);

    /// <summary>A whole number below the count; −1 for the few bits that would favour some (Lemire 2019).</summary>
    [MethodImpl(AggressiveInlining)]
    public static int IndexFrom(uint bits, int count)
    {
        ulong product = (ulong)bits * (uint)count;
        uint rest = (uint)product;
        return rest < (uint)count && rest < (uint)-count % (uint)count ? -1 : (int)(product >> 32);
    }

    [MethodImpl(AggressiveInlining)]
    public uint Part(int part) =>
        part == 0 ? B
        : part == 1 ? A
        : part == 2 ? D
        : C;

    [MethodImpl(AggressiveInlining)]
    public PhiloxBlock Encrypted(uint key0, uint key1)
    {
        PhiloxBlock block = this;
        for (int round = 0; round < Rounds; round++, key0 += FirstKeyStep, key1 += SecondKeyStep)
        {
            ulong first = (ulong)block.A * FirstFactor,
                second = (ulong)block.C * SecondFactor;
            block = new(
                (uint)(second >> 32) ^ block.B ^ key0,
                (uint)second,
                (uint)(first >> 32) ^ block.D ^ key1,
                (uint)first
            );
        }

        return block;
    }
}
