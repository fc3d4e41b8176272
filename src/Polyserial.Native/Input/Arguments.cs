using System.Runtime.InteropServices;
using System.Text;
using Polyserial.Native.Interop;

namespace Polyserial.Native.Input;

/// <summary>A record from the host. It notes what was read, so that no option is ever ignored.</summary>
internal sealed class Arguments
{
    private readonly RawValue _record;
    private readonly bool[] _wasRead;

    public Arguments(RawValue record)
    {
        _record =
            record.Type == RawType.Record || record.Length == 0
                ? record
                : throw new ArgumentException("The arguments must be a record.");
        _wasRead = new bool[record.Length];
    }

    public unsafe Argument this[string name]
    {
        get
        {
            ReadOnlySpan<RawValue> fields = _record.As<RawValue>();
            for (int i = 0; i < fields.Length; i++)
            {
                if (Ascii.Equals(MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)fields[i].Name), name))
                {
                    _wasRead[i] = true;
                    return new(name, fields[i]);
                }
            }

            return new(name, default);
        }
    }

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
}
