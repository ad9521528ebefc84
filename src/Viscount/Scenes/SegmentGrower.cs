using System.Runtime.InteropServices;

namespace Viscount.Scenes;

/// <summary>
/// Lengthens the stubs of scene B, one at a time and in place, until they meet a segment or the border.
/// </summary>
/// <remarks>
/// An end stops short of every other segment by a clearance of at least 1,024 ulps of the greatest coordinate. Rounding
/// moves a segment by a few ulps, so the segments as stored are disjoint in exact arithmetic. Stopping within an ulp
/// would not do: the segment in the way may itself grow later, and rounding its new ends tilts it.
/// </remarks>
internal sealed class SegmentGrower
{
    /// <summary>Half the length of a segment that has not grown yet. It keeps each inside its own cell.</summary>
    public const double Stub = 0.25;

    private const int BlockSize = 8;

    private readonly Segment[] _segments;
    private readonly int _side;
    private readonly double _clearance;

    // Segment i lies in cell i. The others that come near a cell, three on average, are listed in its block: their
    // number, then themselves. Cells are met in random order, so one block a cell means one cache miss a cell.
    private readonly int[] _blocks;
    private readonly Dictionary<int, List<int>> _crowded = [];

    /// <summary>Takes one stub for each cell of a square grid, row by row.</summary>
    public SegmentGrower(Segment[] segments, int side)
    {
        (_segments, _side, _clearance) = (segments, side, side / (double)(1L << 42));
        _blocks = new int[segments.Length * BlockSize];
        for (int i = 0; i < segments.Length; i++)
        {
            File(i);
        }
    }

    /// <summary>Grows a stub at both ends.</summary>
    public void Grow(int segment)
    {
        var (a, b) = _segments[segment];
        var forward = new Ray((a.X + b.X) / 2, (a.Y + b.Y) / 2, (b.X - a.X) / (2 * Stub), (b.Y - a.Y) / (2 * Stub));
        _segments[segment] =
            new(End(segment, forward with { Dx = -forward.Dx, Dy = -forward.Dy }), End(segment, forward));
        File(segment);
    }

    /// <summary>How far along a ray its coordinate, now <paramref name="from"/>, leaves [low, high].</summary>
    private static double Exit(double from, double speed, int low, int high) =>
        speed == 0 ? double.PositiveInfinity : ((speed > 0 ? high : low) - from) / speed;

    /// <summary>Follows a ray from the middle of a stub, cell by cell, to where it must stop.</summary>
    private Point End(int segment, in Ray ray)
    {
        double reach = Math.Min(Exit(ray.X, ray.Dx, 0, _side), Exit(ray.Y, ray.Dy, 0, _side));
        var (row, column) = Math.DivRem(segment, _side);
        while (true)
        {
            int cell = (row * _side) + column;
            if (cell != segment)
            {
                reach = Math.Min(reach, Room(ray, _segments[cell]));
            }

            foreach (int other in Near(cell))
            {
                if (other != segment)
                {
                    reach = Math.Min(reach, Room(ray, _segments[other]));
                }
            }

            // At the border these are the very numbers that bound the reach, so the walk never leaves the grid.
            double exitX = Exit(ray.X, ray.Dx, column, column + 1), exitY = Exit(ray.Y, ray.Dy, row, row + 1);
            if (reach <= Math.Min(exitX, exitY))
            {
                return new(
                    Math.Clamp(ray.X + (reach * ray.Dx), 0, _side), Math.Clamp(ray.Y + (reach * ray.Dy), 0, _side));
            }

            (column, row) = exitX < exitY ? (column + Math.Sign(ray.Dx), row) : (column, row + Math.Sign(ray.Dy));
        }
    }

    /// <summary>How far a ray can go before it comes within the clearance of another segment.</summary>
    private double Room(in Ray ray, in Segment other)
    {
        double sideA = ray.Across(other.A), sideB = ray.Across(other.B);
        if ((sideA > _clearance && sideB > _clearance) || (sideA < -_clearance && sideB < -_clearance))
        {
            return double.PositiveInfinity;
        }

        // Clip the other segment to the strip that extends by the clearance on either side of the ray.
        double a = ray.Along(other.A), b = ray.Along(other.B), slope = sideA == sideB ? 0 : (b - a) / (sideB - sideA);
        a += (Math.Clamp(sideA, -_clearance, _clearance) - sideA) * slope;
        b += (Math.Clamp(sideB, -_clearance, _clearance) - sideB) * slope;
        return Math.Max(a, b) < Stub ? double.PositiveInfinity : Math.Max(Stub, Math.Min(a, b) - _clearance);
    }

    /// <summary>Lists a segment in each cell, other than its own, that it comes within a few clearances of.</summary>
    private void File(int segment)
    {
        var (a, b) = _segments[segment];
        (a, b) = a.X <= b.X ? (a, b) : (b, a);
        double margin = 4 * _clearance;
        double HeightAt(double x) => x <= a.X ? a.Y : x >= b.X ? b.Y : a.Y + ((x - a.X) / (b.X - a.X) * (b.Y - a.Y));
        for (int column = CellOf(a.X - margin); column <= CellOf(b.X + margin); column++)
        {
            double left = HeightAt(column - (2 * margin)), right = HeightAt(column + 1 + (2 * margin));
            for (int row = CellOf(Math.Min(left, right) - margin); row <= CellOf(Math.Max(left, right) + margin); row++)
            {
                int cell = (row * _side) + column;
                if (cell != segment)
                {
                    Add(cell, segment);
                }
            }
        }
    }

    private ReadOnlySpan<int> Near(int cell) =>
        _blocks[cell * BlockSize] is < BlockSize and int count
            ? _blocks.AsSpan((cell * BlockSize) + 1, count)
            : CollectionsMarshal.AsSpan(_crowded[cell]);

    private void Add(int cell, int segment)
    {
        var block = _blocks.AsSpan(cell * BlockSize, BlockSize);
        switch (++block[0])
        {
            case < BlockSize:
                block[block[0]] = segment;
                break;
            case BlockSize:
                _crowded[cell] = [.. block[1..], segment];
                break;
            default:
                _crowded[cell].Add(segment);
                break;
        }
    }

    private int CellOf(double coordinate) => Math.Clamp((int)coordinate, 0, _side - 1);

    /// <summary>A start and a direction of unit length.</summary>
    private readonly record struct Ray(double X, double Y, double Dx, double Dy)
    {
        public double Along(Point p) => ((p.X - X) * Dx) + ((p.Y - Y) * Dy);

        public double Across(Point p) => ((p.Y - Y) * Dx) - ((p.X - X) * Dy);
    }
}
