using System.Runtime.InteropServices;
using Viscount.IO.Pictures;
using Viscount.Scenes;
using Viscount.Storage;

namespace Viscount.IO.Rasters;

/// <summary>
/// A figure: the cells in colour, the walls over them, and a legend. Rows are kept in a temporary file until the range
/// of the values is known.
/// </summary>
internal sealed class PngRaster(Stream stream, MapGrid grid, MapMeasure measure) : IRasterWriter
{
    private const int Paper = 0xFFFFFF, LeftOut = 0xE6E4E0, Wall = 0x0C0D10;

    /// <summary>A small grid is enlarged by a whole factor, to at least this many pixels on its longer side.</summary>
    private const int LeastSide = 600;

    /// <summary>
    /// The share of counts that may fall below the colour scale. Otherwise a few low counts would use up half of its
    /// colours.
    /// </summary>
    private const double Darkest = 0.02;

    private readonly TemporaryFile _waiting = new(isNamed: false);
    private readonly Scene _scene = measure.Scene;
    private readonly int[] _packed = new int[grid.Columns];

    /// <summary>A histogram of the counts by the top 16 bits of their floats, which sort as the counts do.</summary>
    private readonly int[] _histogram = new int[1 << 15];
    private double _least = double.PositiveInfinity, _most = double.NegativeInfinity;

    public void Write(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            _packed[i] = Pack(values[i]);
            if (!double.IsNaN(values[i]))
            {
                _histogram[(_packed[i] & int.MaxValue) >> 16]++;
                (_least, _most) = (Math.Min(_least, values[i]), Math.Max(_most, values[i]));
            }
        }

        _waiting.Write(MemoryMarshal.AsBytes(_packed.AsSpan()));
    }

    public void Finish()
    {
        var lengths = Scale.At(_scene.Units, new(0, grid.Y(grid.Rows / 2)));
        double tallness = Math.Min(grid.CellHeight * lengths.Y / (grid.CellWidth * lengths.X), 100);
        int zoom = (int)Math.Ceiling(LeastSide / Math.Max(grid.Columns, grid.Rows * tallness));
        int mapWidth = grid.Columns * zoom, mapHeight = Math.Max((int)Math.Round(grid.Rows * tallness * zoom), 1);
        int size = Math.Max(Math.Max(mapWidth, mapHeight) / 80, 11), margin = 3 * size / 2;
        int width = Math.Max(mapWidth + (2 * margin), 36 * size), left = (width - mapWidth) / 2;

        ColourScale? scale = _least > _most ? null
            : measure.IsCount ? new(Math.Floor(ScaleStart()), Math.Ceiling(_most))
            : ColourScale.Linear(_least, _most);
        var walls = Walls(mapWidth, mapHeight, size);
        var hills = Hillshade.Of(_scene, grid.Lattice.Centres.Widened(grid.CellWidth / 2, grid.CellHeight / 2));
        var legend = new Legend(scale, measure.IsCount && _least < scale?.Least, measure.Caption, width, size);
        var png = new PngRows(stream, width, margin + mapHeight + Legend.Height(size));
        var (pixels, colours) = (new int[width], new int[mapWidth]);
        for (int y = -margin, loaded = -1; y < mapHeight + Legend.Height(size); y++)
        {
            Array.Fill(pixels, Paper);
            if (y >= mapHeight)
            {
                legend.Draw(y - mapHeight, pixels);
            }
            else if (y >= 0)
            {
                int row = (int)((y + 0.5) * grid.Rows / mapHeight);
                row = _scene.YGrowsDown ? grid.Rows - 1 - row : row;
                if (row != loaded)
                {
                    Colour(loaded = row, scale.GetValueOrDefault(), zoom, colours);
                }

                for (int x = 0; x < mapWidth; x++)
                {
                    pixels[left + x] = hills?.Shade(colours[x], (x + 0.5) / mapWidth, (y + 0.5) / mapHeight)
                        ?? colours[x];
                }
                walls.Draw(y, pixels.AsSpan(left));
            }

            png.Write(pixels);
        }

        png.Finish();
    }

    public void Dispose() => _waiting.Dispose();

    /// <summary>
    /// A value in four bytes. An area can be past a float's range, so it keeps its double's upper half.
    /// </summary>
    private int Pack(double value) => measure.IsCount
        ? BitConverter.SingleToInt32Bits((float)value)
        : (int)(BitConverter.DoubleToInt64Bits(value) >> 32);

    private double Unpack(int bits) =>
        measure.IsCount ? BitConverter.Int32BitsToSingle(bits) : BitConverter.Int64BitsToDouble((long)bits << 32);

    private double ScaleStart()
    {
        int bin = 0;
        for (double left = Darkest * _histogram.Sum(); left >= _histogram[bin]; bin++)
        {
            left -= _histogram[bin];
        }

        double start = BitConverter.Int32BitsToSingle(bin << 16);
        return start > _least && start < _most ? start : _least;
    }

    private void Colour(int row, ColourScale scale, int zoom, int[] colours)
    {
        _waiting.Position = (long)row * grid.Columns * sizeof(int);
        _waiting.ReadExactly(MemoryMarshal.AsBytes(_packed.AsSpan()));
        for (int i = 0, colour = 0; i < _packed.Length; i++)
        {
            colour = i > 0 && _packed[i] == _packed[i - 1] ? colour
                : double.IsNaN(Unpack(_packed[i])) ? LeftOut
                : ColourScale.Colour(scale.Share(Unpack(_packed[i])));
            colours.AsSpan(i * zoom, zoom).Fill(colour);
        }
    }

    /// <summary>Walls are thinner where they would hide the cells.</summary>
    private Pen Walls(int width, int height, int size)
    {
        const double MostCovered = 0.06;
        double across = width / (grid.Columns * grid.CellWidth), up = height / (grid.Rows * grid.CellHeight);
        double Level(double y) => _scene.YGrowsDown ? ((grid.Top - y) * up) - height : (y - grid.Top) * up;
        double length = 0;
        List<Segment> strokes = [];
        foreach (var (a, b) in _scene.Segments)
        {
            var stroke = new Segment((a.X - grid.Left) * across, Level(a.Y), (b.X - grid.Left) * across, Level(b.Y));
            var box = Bounds.Empty.Including(stroke.A).Including(stroke.B);
            if (a != b && box.MaxX >= -1 && box.MinX <= width + 1 && box.MinY <= 1 && box.MaxY >= -height - 1)
            {
                strokes.Add(stroke);
                length += double.Hypot(Math.Min(box.Width, width), Math.Min(box.Height, height));
            }
        }

        return new([.. strokes], Math.Clamp(MostCovered * width * height / length, 0.3, size / 6.0), Wall, width);
    }
}
