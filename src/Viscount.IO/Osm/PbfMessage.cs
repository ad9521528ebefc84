using Google.Protobuf;

namespace Viscount.IO.Osm;

/// <summary>
/// Steps through the fields of a protocol buffer. A nested message is read in place, up to the offset where it ends.
/// </summary>
internal sealed class PbfMessage(byte[] bytes) : IDisposable
{
    private readonly CodedInputStream _input = new(bytes);
    private WireFormat.WireType _type;

    /// <summary>Undoes the zigzag coding of a signed number.</summary>
    public static long Signed(long coded) => (coded >>> 1) ^ -(coded & 1);

    /// <summary>The number of the next field, or 0 at the end of the message.</summary>
    public int Next(long end)
    {
        if (!IsBefore(end))
        {
            return 0;
        }

        uint tag = _input.ReadTag();
        _type = WireFormat.GetTagWireType(tag);
        return _type is WireFormat.WireType.Varint or WireFormat.WireType.LengthDelimited
            or WireFormat.WireType.Fixed32 or WireFormat.WireType.Fixed64
            ? WireFormat.GetTagFieldNumber(tag)
            : throw new InvalidDataException();
    }

    /// <summary>Steps into a nested message, and returns where it ends.</summary>
    public long Enter()
    {
        int length = _type == WireFormat.WireType.LengthDelimited ? _input.ReadLength() : -1;
        return length >= 0 && length <= bytes.Length - _input.Position
            ? _input.Position + length
            : throw new InvalidDataException();
    }

    public long Number() => _type == WireFormat.WireType.Varint ? _input.ReadInt64() : throw new InvalidDataException();

    public ByteString Bytes() =>
        _type == WireFormat.WireType.LengthDelimited ? _input.ReadBytes() : throw new InvalidDataException();

    /// <summary>Appends a repeated field, which may come packed, in several packs, or a number at a time.</summary>
    public void Numbers(List<long> list)
    {
        if (_type == WireFormat.WireType.Varint)
        {
            list.Add(Number());
            return;
        }

        for (long end = Enter(); IsBefore(end);)
        {
            list.Add(_input.ReadInt64());
        }
    }

    public void Skip() => _input.SkipLastField();

    public void Dispose() => _input.Dispose();

    private bool IsBefore(long end) =>
        _input.Position <= end ? _input.Position < end : throw new InvalidDataException();
}
