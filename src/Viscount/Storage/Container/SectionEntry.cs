using System.Runtime.InteropServices;

namespace Viscount.Storage;

/// <summary>What a section is an array of. The values are in files, and never change.</summary>
internal enum Scalar
{
    U8 = 1,
    U16 = 2,
    I32 = 3,
    U32 = 4,
    I64 = 5,
    U64 = 6,
    F32 = 7,
    F64 = 8,
}

/// <summary>A line of an index file's directory, as it lies in the file.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct SectionEntry(Tag Name, int Number, Scalar Type, long Offset, long Bytes)
{
    public const int Size = 40;

    /// <summary>Sections start on cache lines.</summary>
    public const int Alignment = 64;

    public static long EndOfDirectory(int sections) => IndexHeader.Size + ((long)sections * Size);

    public static long Align(long offset) => (offset + Alignment - 1) & -Alignment;

    public static Scalar TypeOf<T>()
        where T : unmanaged => default(T) switch
        {
            byte => Scalar.U8,
            ushort or char => Scalar.U16,
            int or Partitions.Node or Partitions.Bracket => Scalar.I32,
            uint => Scalar.U32,
            long => Scalar.I64,
            ulong => Scalar.U64,
            float => Scalar.F32,
            double or Point or Segment or Scenes.Vertex3 => Scalar.F64,
            _ => throw new NotSupportedException($"A section cannot hold {typeof(T).Name}."),
        };
}
