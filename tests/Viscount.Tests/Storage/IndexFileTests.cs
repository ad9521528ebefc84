using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using Viscount.IO.Tests;
using Viscount.Storage;

namespace Viscount.Tests.Storage;

public class IndexFileTests
{
    private static readonly Scene Small =
        Scene.WithObjects([new(0, -0.0, 1e150, 5e-324), new(1, 2, 3, 4)], [2, 0], ["café 🏠", "", "\uD800"]);

    [Fact]
    public void ASceneAndItsNamesReadBackBitForBit()
    {
        foreach (var scene in new[] { Small, new([]), new([new(1, 2, 3, 4)]), Scene.WithObjects([], [], []) })
        {
            using var file = Open(Bytes(new(SampleKind.Instance, scene)));
            Assert.Equal(Contents(scene), Contents(file.Scene));
        }

        static string Contents(Scene scene) => string.Join(
            '|',
            [
                .. scene.SegmentArray.Select((s, i) => $"{s.A}{s.B}{scene.ObjectOf(i)}"),
                .. Enumerable.Range(0, scene.ObjectCount).Select(scene.ObjectName),
                $"{scene.HasObjects}",
            ]);
    }

    [Fact]
    public void EveryTruncationIsToldAsCutOff()
    {
        byte[] whole = Bytes(new(SampleKind.Instance, Small));
        Assert.All(Enumerable.Range(0, whole.Length), length => Refused(whole[..length], "is cut off"));
        Refused([.. whole, 0], "was altered");
    }

    [Fact]
    public void EveryChangedByteIsToldAsAlteredOrForeign()
    {
        byte[] whole = Bytes(new(SampleKind.Instance, Small));
        for (int i = 0; i < whole.Length; i++)
        {
            foreach (byte change in new byte[] { 1, 0x80, 0xFF })
            {
                whole[i] ^= change;
                Refused(whole, i < 4 ? "not a Viscount index" : "was altered");
                whole[i] ^= change;
            }
        }
    }

    [Fact]
    public void EveryBlockOfALargeFileIsVerified()
    {
        var writer = new IndexWriter(SampleKind.Instance, Small);
        int[] values = [.. Enumerable.Range(0, 2_500_000)];
        writer.Add<int>("values", values, 7);
        byte[] whole = Bytes(writer);
        using var file = Open(whole);
        Assert.True(file.Map<int>("values", 7).Span.SequenceEqual(values));
        foreach (int i in new[]
        {
            IndexHeader.BlockBytes - 1,
            IndexHeader.BlockBytes,
            whole.Length - 25,
            whole.Length - 1,
        })
        {
            whole[i] ^= 1;
            Refused(whole, "was altered");
            whole[i] ^= 1;
        }
    }

    [Theory]
    [InlineData(8, 4, "format version 4, newer")]
    [InlineData(16, (byte)'x', "kind \"xample\"")]
    [InlineData(14, 1, "header is impossible")]
    [InlineData(48, (byte)'x', "malformed in its section \"segments\"")]
    [InlineData(48 + 20, 3, "malformed in its section \"segments\"")]
    [InlineData(48 + 24, 8, "malformed in its section \"segments\"")]
    [InlineData(48 + 32, 63, "malformed in its section \"segments\"")]
    [InlineData(48 + 36, 1, "malformed in its section \"segments\"")]
    [InlineData(256 + 7, 0x7F, "malformed in its section \"segments\"")]
    [InlineData(320, 3, "malformed in its section \"objects\"")]
    [InlineData(384, 99, "malformed in its section \"name-lengths\"")]
    public void RightChecksumsDoNotExcuseWrongContents(int offset, byte value, string message)
    {
        byte[] bytes = Bytes(new(SampleKind.Instance, Small));
        bytes[offset] = value;
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(40), XxHash3.HashToUInt64(bytes.AsSpan(..40)));
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(^8), XxHash3.HashToUInt64(bytes.AsSpan(..^8)));
        Refused(bytes, message);
    }

    [Fact]
    public void MappedMemoryOutlivesItsFileAndCollections()
    {
        var values = MapAndClose();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Assert.Equal([1.5, 2.5], values.ToArray());

        [MethodImpl(MethodImplOptions.NoInlining)]
        static ReadOnlyMemory<double> MapAndClose()
        {
            var writer = new IndexWriter(SampleKind.Instance, Small);
            double[] values = [1.5, 2.5];
            writer.Add<double>("values", values);
            using var file = Open(Bytes(writer));
            return file.Map<double>("values");
        }
    }

    [Fact]
    public void AWriteThatFailsMidwayLeavesTheOldFileWhole()
    {
        using var folder = new Folder();
        string path = folder.Write("old.vcx", "old");
        var writer = new IndexWriter(SampleKind.Instance, Small);
        writer.Add<byte>("first", new byte[IndexHeader.BlockBytes]);
        writer.Add("second", new Failing().Values);
        Assert.StartsWith(
            $"{path}: the file cannot be written (No space",
            Assert.Throws<IOException>(() => writer.Save(path)).Message,
            StringComparison.Ordinal);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(["old.vcx"], folder.Names);
    }

    internal static byte[] Bytes(IndexWriter writer)
    {
        using var stream = new MemoryStream();
        writer.WriteTo(stream);
        return stream.ToArray();
    }

    internal static IndexFile Open(byte[] bytes) => IndexFile.Open(new MemoryStream(bytes), "test.vcx");

    private static void Refused(byte[] bytes, string message)
    {
        var refusal = Assert.Throws<IndexFileException>(() =>
        {
            using var file = Open(bytes);
            return file.Scene;
        });
        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
    }

    private sealed class Failing : System.Buffers.MemoryManager<byte>
    {
        public ReadOnlyMemory<byte> Values => CreateMemory(1);

        public override Span<byte> GetSpan() => throw new IOException("No space left on device");

        public override System.Buffers.MemoryHandle Pin(int elementIndex = 0) => throw new NotSupportedException();

        public override void Unpin()
        {
        }

        protected override void Dispose(bool disposing)
        {
        }
    }
}
