namespace Viscount.IO.Writing;

/// <summary>
/// Writes segments as bracketed lists of vertices, joining those that follow on, so that they read back the same.
/// </summary>
internal sealed class LineSyntax(char open, char close, bool bracketsVertices)
{
    public static LineSyntax GeoJson { get; } = new('[', ']', bracketsVertices: true);

    public static LineSyntax Wkt { get; } = new('(', ')', bracketsVertices: false);

    public static bool IsOneLine(ReadOnlySpan<Segment> segments) =>
        !segments.IsEmpty && LineLength(segments) == segments.Length;

    public void Write(TextOutput output, Point point)
    {
        if (bracketsVertices)
        {
            output.Write('[');
        }

        output.Write(point.X);
        output.Write(bracketsVertices ? ',' : ' ');
        output.Write(point.Y);
        if (bracketsVertices)
        {
            output.Write(']');
        }
    }

    /// <summary>One list of vertices where <see cref="IsOneLine"/> holds, and otherwise a list of such lists.</summary>
    public void Write(TextOutput output, ReadOnlySpan<Segment> segments)
    {
        output.Write(open);
        if (IsOneLine(segments))
        {
            Write(output, segments[0].A);
            foreach (var segment in segments)
            {
                output.Write(',');
                Write(output, segment.B);
            }
        }
        else
        {
            while (!segments.IsEmpty)
            {
                int length = LineLength(segments);
                Write(output, segments[..length]);
                segments = segments[length..];
                output.Write(segments.IsEmpty ? default : ","u8);
            }
        }

        output.Write(close);
    }

    private static int LineLength(ReadOnlySpan<Segment> segments)
    {
        int length = 1;
        while (length < segments.Length && Same(segments[length - 1].B.X, segments[length].A.X)
            && Same(segments[length - 1].B.Y, segments[length].A.Y))
        {
            length++;
        }

        return length;
    }

    private static bool Same(double a, double b) =>
        BitConverter.DoubleToInt64Bits(a) == BitConverter.DoubleToInt64Bits(b);
}
