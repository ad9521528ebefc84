using System.Runtime.InteropServices;
using System.Text;

namespace Viscount.Storage;

/// <summary>The name of a kind or a section: up to 16 ASCII characters, padded with zeros.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Tag(ulong First, ulong Second)
{
    public static Tag Of(string text)
    {
        Tag tag = default;
        Encoding.ASCII.GetBytes(text, MemoryMarshal.AsBytes(new Span<Tag>(ref tag)));
        return tag;
    }

    /// <summary>
    /// The text, with each byte that is not printable ASCII replaced by '?', so that it is safe to show in a terminal.
    /// </summary>
    public override string ToString() =>
        string.Concat(MemoryMarshal.AsBytes(new ReadOnlySpan<Tag>(in this))
            .TrimEnd((byte)0)
            .ToArray()
            .Select(b => b is >= 32 and < 127 ? (char)b : '?'));
}
