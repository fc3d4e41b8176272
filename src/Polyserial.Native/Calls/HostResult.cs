using Polyserial.Native.Input;

namespace Polyserial.Native.Calls;

/// <summary>A result that the host hands back. Each field is copied when it is read, so read during the call.</summary>
internal sealed class HostResult(Argument record, Syntax syntax) : IRecord
{
    private readonly Arguments _fields =
        record.Raw.Type == RawType.Record ? new(record.Raw) : throw record.Fault("must be a record.");

    private Migration? _migration;

    public object? this[string name] =>
        name == "kept" && !_fields[name].IsGiven && _fields["arguments"] is { IsGiven: true } saved
            ? _migration ??= new(this, saved.Raw, syntax)
            : ValueOf(_fields[name].Raw);

    /// <summary>Null where the call has no <c>result</c>.</summary>
    public static HostResult? Of(Arguments arguments) =>
        arguments["result"] is { IsGiven: true } result ? new(result, arguments.Syntax) : null;

    /// <summary>The one result, or each in a list of them.</summary>
    public static IEnumerable<HostResult> Each(Arguments arguments)
    {
        Argument given = arguments["result"];
        RawValue[] records =
            given.Raw is { Type: RawType.List, Length: > 0 } ? [.. given.Raw.As<RawValue>()] : [given.Raw];
        return records.Select(raw => new HostResult(given with { Raw = raw }, arguments.Syntax));
    }

    private object? ValueOf(RawValue value) =>
        value switch
        {
            { Type: RawType.Record } => new HostResult(record with { Raw = value }, syntax),
            { Type: RawType.List } => Array.ConvertAll([.. value.As<RawValue>()], ValueOf),
            { Type: RawType.Text } => value.Texts(),
            { IsNumeric: false } => null,
            { Columns: > 0 } => NumberGrid.ByColumn(value.Doubles(), value.Columns),
            { Type: RawType.Int32 } => value.As<int>().ToArray(),
            { Type: RawType.Int64, Length: 1 } => value.As<long>()[0],
            _ => value.Doubles(),
        };
}
