using System.Buffers.Text;
using System.Text;

namespace Viscount.IO.Writing;

/// <summary>
/// Buffers UTF-8 on its way to a stream. Numbers take the shortest form that reads back the same, in every locale.
/// </summary>
internal sealed class TextOutput(Stream stream)
{
    private const int LongestNumber = 32;

    private byte[] _buffer = new byte[1 << 16];
    private int _used;

    public void Write(char ascii)
    {
        Reserve(1)[0] = (byte)ascii;
        _used++;
    }

    public void Write(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Reserve(text.Length));
        _used += text.Length;
    }

    public void Write(string text)
    {
        int length = Encoding.UTF8.GetBytes(text, Reserve(Encoding.UTF8.GetMaxByteCount(text.Length)));
        _used += length;
    }

    public void Write(long number)
    {
        Utf8Formatter.TryFormat(number, Reserve(LongestNumber), out int length);
        _used += length;
    }

    public void Write(double number)
    {
        Utf8Formatter.TryFormat(number, Reserve(LongestNumber), out int length);
        _used += length;
    }

    public void Flush()
    {
        stream.Write(_buffer, 0, _used);
        stream.Flush();
        _used = 0;
    }

    private Span<byte> Reserve(int size)
    {
        if (size > _buffer.Length - _used)
        {
            Flush();
            _buffer = size > _buffer.Length ? new byte[size] : _buffer;
        }

        return _buffer.AsSpan(_used);
    }
}
