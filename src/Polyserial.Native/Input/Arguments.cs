using System.Runtime.InteropServices;
using System.Text;

namespace Polyserial.Native.Input;

/// <summary>A record from the host. It notes what was read, so that no option is ever ignored.</summary>
internal sealed class Arguments : GivenOptions
{
    private readonly RawValue _record;
    private readonly bool[] _wasRead;

    // A bit for each setting that was asked for.
    private UInt128 _taken;

    public Arguments(RawValue record)
    {
        _record =
            record.Type == RawType.Record || record.Length == 0
                ? record
                : throw new ArgumentException("The arguments must be a record.");
        _wasRead = new bool[record.Length];
    }

    /// <summary>How advice is worded for this call. Once made, it outlasts the host's memory.</summary>
    public Syntax Syntax => field ??= new(ReadLanguage(), Takes);

    /// <summary>Whether the call goes on with a matrix, so that advice may name the options that made it.</summary>
    public bool IsAboutAMatrix { get; set; }

    /// <summary>Arguments that take the place of those in the record.</summary>
    public Arguments? Overrides { get; set; }

    public Argument this[Setting option]
    {
        get
        {
            _taken |= UInt128.One << (int)option;
            return this[Syntax.NameOf(option)!];
        }
    }

    public unsafe Argument this[string name]
    {
        get
        {
            if (Overrides?[name] is { IsGiven: true } other)
            {
                return other;
            }

            ReadOnlySpan<RawValue> fields = _record.As<RawValue>();
            for (int i = 0; i < fields.Length; i++)
            {
                if (IsCalled((byte*)fields[i].Name, name))
                {
                    _wasRead[i] = true;
                    return new(name, fields[i]);
                }
            }

            return new(name, default);
        }
    }

    public override bool Has(Setting option) => this[option].IsGiven;

    public override bool IsNumeric(Setting option) => this[option].Raw.IsNumeric;

    public override double[]? Numbers(Setting option) => this[option].Numbers();

    public override string[]? Words(Setting option) => this[option].Words("must be text.");

    public override long? Whole(Setting option) =>
        this[option].Raw is { Type: RawType.Int64, Length: 1 } exact ? exact.As<long>()[0]
        : Number(option) switch
        {
            null => null,

            // R's numbers hold whole ones exactly only so far.
            double value when double.IsInteger(value) && Math.Abs(value) <= 1L << 53 => (long)value,
            _ => throw this[option].Fault("must be one whole number, of at most 2^53."),
        };

    public override bool? Switch(Setting option) => this[option].Switch();

    public void RefuseUnread()
    {
        if (Array.IndexOf(_wasRead, false) is >= 0 and int unread)
        {
            throw new ArgumentException(
                Marshal.PtrToStringUTF8(_record.As<RawValue>()[unread].Name) is { Length: > 0 } name
                    ? $"`{name}` is not an argument of this function, or was given twice."
                    : "An option has no name. Give each option by its name."
            );
        }
    }

    /// <summary>A fit asks for dozens of names, and most differ at their first letter.</summary>
    private static unsafe bool IsCalled(byte* given, string name) =>
        given is not null
        && *given == name[0]
        && Ascii.Equals(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(given), name);

    private bool Takes(Setting option) =>
        IsAboutAMatrix ? Syntax.NameOf(option) is not null : (_taken & (UInt128.One << (int)option)) != 0;

    private Language ReadLanguage() =>
        this["host"].Words("must be text.") switch
        {
            null or ["r"] => Language.R,
            ["python"] => Language.Python,
            _ => throw this["host"].Fault("must be \"r\" or \"python\"."),
        };
}
