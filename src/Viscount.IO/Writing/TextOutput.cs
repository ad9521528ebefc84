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
    private const int ShareBits = 10;

    // Numbers between 0 and 1 are mostly shares of one total, which repeat. Their texts are kept here, by hash.
    private (double Value, int Length, Digits Text)[]? _shares;
    private byte[] _buffer = new byte[1 << 16];
    private int _used;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
        var space = Reserve(Decimals.Room);
        if (!(Math.Abs(number - 0.5) < 0.5))
        {
            _used += Decimals.Format(number, space);
            return;
        }

        _shares ??= new (double, int, Digits)[1 << ShareBits];
        ref var share =
            ref _shares[(BitConverter.DoubleToUInt64Bits(number) * 0x9E37_79B9_7F4A_7C15) >> (64 - ShareBits)];
        if (share.Value != number)
        {
            (share.Value, share.Length) = (number, Decimals.Format(number, share.Text));
        }

        ((ReadOnlySpan<byte>)share.Text).CopyTo(space);
        _used += share.Length;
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

    [InlineArray(Decimals.Room)]
    private struct Digits
    {
        private byte _first;
    }
}
