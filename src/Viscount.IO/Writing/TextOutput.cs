using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using Viscount.IO.Text;

namespace Viscount.IO.Writing;

/// <summary>
/// Buffers UTF-8 on its way to a stream. Numbers take the shortest form that reads back the same, in every locale.
/// </summary>
internal sealed class TextOutput(Stream stream)
{
    private byte[] _buffer = new byte[1 << 16];
    private int _used;

    public void Write(char ascii)
    {
        if (_used == _buffer.Length)
        {
            Flush();
        }

        _buffer[_used++] = (byte)ascii;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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

    /// <summary>Writes a text of ASCII letters and digits, which no format escapes. False for any other.</summary>
    public bool TryWriteWord(string text)
    {
        var space = Reserve(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            if (!char.IsAsciiLetterOrDigit(text[i]))
            {
                return false;
            }

            space[i] = (byte)text[i];
        }

        _used += text.Length;
        return true;
    }

    public void Write(long number)
    {
        Utf8Formatter.TryFormat(number, Reserve(Decimals.Room), out int length);
        _used += length;
    }

    public void Write(double number)
    {
        int length = Decimals.Format(number, Reserve(Decimals.Room));
        _used += length;
    }

    public void Flush()
    {
        stream.Write(_buffer, 0, _used);
        stream.Flush();
        _used = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
