namespace Polyserial.Engine.Batching;

/// <summary>How many rows an item has, and how many fits are made to them.</summary>
internal readonly record struct ItemSize(int Rows, int Fits);

/// <summary>A chunk of a batch is closed once it reaches any of these. Work is rows times fits.</summary>
internal readonly record struct ChunkLimits(long Fits, long Rows, long Work);
