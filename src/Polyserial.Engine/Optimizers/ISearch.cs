namespace Polyserial.Engine.Optimizers;

internal enum SearchState
{
    /// <summary>The problem's request holds the next question.</summary>
    Asking,
    Converged,

    /// <summary>At an edge of the parameter space, or with σ collapsed.</summary>
    AtEdge,
    Failed,
}

/// <summary>
/// An optimiser as a state machine. It writes a question into its problem's request and is resumed once a back end has
/// answered it, so that one driver can run thousands side by side.
/// </summary>
internal interface ISearch
{
    /// <summary>The best point so far.</summary>
    ReadOnlySpan<double> Point { get; }

    void Begin(ReadOnlySpan<double> start);

    SearchState Resume();
}
