using Viscount.Scenes;

namespace Viscount.IO.Pictures;

/// <summary>How brightly a light in the north-west shows the terrain, over a rectangle of a scene.</summary>
internal sealed class Hillshade
{
    private const int MostSide = 1100;

    // Row by row from the north: 1 for level ground, and NaN where there is none.
    private readonly float[] _light;

    private Hillshade(Scene scene, Terrain terrain, Bounds box)
    {
        var scale = Scale.At(scene.Units, box.Middle);
        double step = Math.Max(box.Width * scale.X, box.Height * scale.Y) / MostSide;
        Width = Math.Max((int)(box.Width * scale.X / step), 1);
        Height = Math.Max((int)(box.Height * scale.Y / step), 1);
        var pixels = new Lattice(new(box.MinX, box.MaxY), box.Width / Width, box.Height / Height, 0, 0, Width, Height);
        double[] ground = new double[Width * Height];
        Parallel.For(0, Height, row =>
        {
            for (int column = 0; column < Width; column++)
            {
                ground[(row * Width) + column] = terrain.Roughly(new(pixels.X(column), pixels.Y(row)));
            }
        });

        // Slopes are taken across a whole cell, so that its triangles do not show.
        int reach = (int)Math.Clamp(terrain.CellSize / pixels.CellWidth / 2, 1, 30);
        double Rise(int from, int to, int pixelsApart) =>
            (ground[to] - ground[from]) / (pixelsApart * step) is var rise && double.IsFinite(rise) ? rise : 0;
        _light = new float[ground.Length];
        for (int i = 0; i < ground.Length; i++)
        {
            var (row, column) = Math.DivRem(i, Width);
            int west = Math.Min(reach, column), east = Math.Min(reach, Width - 1 - column);
            int north = Math.Min(reach, row), south = Math.Min(reach, Height - 1 - row);
            double x = Rise(i - west, i + east, west + east),
                y = Rise(i + (south * Width), i - (north * Width), north + south);
            double light = (1 + ((x - y) / Math.Sqrt(2))) / Math.Sqrt(1 + (x * x) + (y * y));
            _light[i] = double.IsNaN(ground[i]) ? float.NaN : (float)Math.Max(light, 0);
        }
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Null if the scene has no terrain, or the rectangle no area.</summary>
    public static Hillshade? Of(Scene scene, Bounds box) =>
        scene.Ground?.Terrain is null || box is not { Width: > 0, Height: > 0 }
            ? null
            : new(scene, scene.Relief.Terrain!, box);

    /// <summary>
    /// A colour as it looks on the ground at some shares of the way across and down. Null where there is none.
    /// </summary>
    public int? Shade(int colour, double across, double down)
    {
        float light =
            _light[(Math.Min((int)(down * Height), Height - 1) * Width) + Math.Min((int)(across * Width), Width - 1)];
        return float.IsNaN(light) ? null
            : light < 1 ? Pen.Blend(colour, 0, 0.55f * (1 - light))
            : Pen.Blend(colour, Page.White, 0.9f * (light - 1));
    }
}
