namespace Polyserial.Engine;

/// <summary>
/// Something that the reader of a matrix should know, said once for all pairs or columns that share it.
/// </summary>
public sealed class MatrixWarning
{
    internal MatrixWarning(string code, string message)
    {
        Code = code;
        Message = message;
    }

    /// <summary>The kind of warning, such as <c>not_positive_definite</c>. A code keeps its meaning.</summary>
    public string Code { get; }

    /// <summary>The evidence and a next step. It names the first few pairs or columns.</summary>
    public string Message { get; }

    /// <summary>All pairs that it concerns.</summary>
    public IReadOnlyList<PairFit> Pairs { get; internal init; } = [];

    /// <summary>The indexes of all columns that it concerns on their own.</summary>
    public IReadOnlyList<int> Columns { get; internal init; } = [];

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
