using System.Text;

namespace Polyserial.Data.Tables.Text;

/// <summary>Reads bytes that are not UTF-8 as Windows-1252, wherever they turn up, and warns once.</summary>
internal sealed class WesternFallback(List<Warning> warnings) : DecoderFallback
{
    private Encoding? _western;

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

    private string Decode(byte[] bytes)
    {
        if (_western is null)
        {
            _western = TextDecoding.Find("cp1252");
            Phrase guess =
                "The input is not UTF-8 and is read as Windows-1252. If names or labels look wrong, name "
                + "its encoding, as in";
            warnings.Add("encoding_guessed", guess.WithFix(Remedy.Use(Setting.Encoding, "cp1251")));
        }

        return _western.GetString(bytes);
    }

    private sealed class Buffer(WesternFallback owner) : DecoderFallbackBuffer
    {
        private string _text = "";
        private int _next;

        public override int Remaining => _text.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            _text = owner.Decode(bytesUnknown);
            _next = 0;
            return true;
        }

        public override char GetNextChar() => _next < _text.Length ? _text[_next++] : '\0';

        public override bool MovePrevious()
        {
            bool moved = _next > 0;
            _next -= moved ? 1 : 0;
            return moved;
        }
    }
}
