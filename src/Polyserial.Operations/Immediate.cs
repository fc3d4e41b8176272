namespace Polyserial.Operations;

/// <summary>Calls its action at once, where <see cref="Progress{T}"/> would post it to another thread.</summary>
internal sealed class Immediate<T>(Action<T> report) : IProgress<T>
{
    public void Report(T value) => report(value);
}
