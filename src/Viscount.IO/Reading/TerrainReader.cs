using Viscount.IO.Coordinates;
using Viscount.IO.Terrains;
using Viscount.IO.Text;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.IO.Reading;

/// <summary>Reads the part of a raster that is needed, as terrain in a scene's coordinates and unit.</summary>
internal sealed class TerrainReader(Raster raster, Scene scene, Source source)
{
    // Cells that are read beyond the window. One makes its triangles whole, and the rest allow for curved sides.
    private const int Margin = 3;

    // Between the two coordinate systems, or null if they are the same.
    private Transformation? _toScene, _toRaster;

    /// <param name="window">
    /// The places that will be asked about, and how far round them terrain counts; or null.
    /// </param>
    public Terrain Read((Bounds Places, double Range)? window)
    {
        var cells = raster.Placement;
        if (raster.Columns < 2 || raster.Rows < 2 || !double.IsNormal(cells.CellArea)
            || !cells.At(raster.Columns, raster.Rows).IsInRange || !cells.Origin.IsInRange)
        {
            throw source.Error(
                null,
                "terrain needs two rows and two columns, of cells that have a size, within 1e150; check the file");
        }

        RelateSystems();
        RequireOverlap();
        var range = window is var (places, reach) && double.IsFinite(reach) && CellsOf(Needed(places, reach)) is { } box
            ? Clamp(box)
            : new(0, 0, raster.Columns, raster.Rows);
        var (columns, rows) = (range.EndColumn - range.Column, range.EndRow - range.Row);
        if ((long)columns * rows > Terrain.MaxCells)
        {
            throw source.Error(
                null,
                $"{columns:N0} by {rows:N0} of its cells are needed, past the limit of {Terrain.MaxCells:N0}; give a "
                + "--range or --terrain-bounds X0,Y0,X1,Y1, or make it coarser with gdalwarp -tr");
        }

        // Rows that run northwards are turned over. A raster that is turned any other way is placed by a warp.
        bool isUpright = cells is { Across: { X: > 0, Y: 0 }, Down.X: 0 }, isFlipped = isUpright && cells.Down.Y > 0;
        var lattice = isUpright
            ? new Lattice(
                cells.Origin, cells.Across.X, Math.Abs(cells.Down.Y), range.Column,
                isFlipped ? range.EndRow : -range.Row, columns, rows)
            : new(default, 1, 1, range.Column, -range.Row, columns, rows);
        Point Place(Point p) => (isUpright ? p : cells.At(p.X, -p.Y)) is var own ? _toScene?.Apply(own) ?? own : p;
        bool isWarped = !isUpright || _toScene is not null;
        try
        {
            return new GridTerrain(
                lattice,
                ReadCells(range, isFlipped, mayRound: isWarped),
                !isWarped ? null : Warp.Of(lattice, Place) ?? throw source.Error(
                    null,
                    $"part of it has no place in the scene's {_toScene?.To.Label}; give a --range or "
                    + "--terrain-bounds X0,Y0,X1,Y1"));
        }
        catch (ArgumentException e)
        {
            throw source.Error(
                null,
                e.ParamName == "lattice"
                    ? "its cells are too small for coordinates of this size to tell apart; check its placing"
                    : "it has no elevation where the scene lies, or one past 1e150; check that it covers the scene");
        }
    }

    private void RelateSystems()
    {
        var (own, wanted) = (raster.System is { IsLocal: false } named ? named : null, SceneUnits.PlaceOf(scene));
        if (own is null || wanted is null || own.Agrees(wanted))
        {
            if (own is not null && wanted is null && !scene.Segments.IsEmpty)
            {
                source.Warn(
                    $"the scene names no coordinate system, so it is taken to be in the terrain's, {own.Label}");
            }

            return;
        }

        var place = wanted.RoughPlace(scene.MainBounds.Middle) ?? default;
        (_toScene, _toRaster) =
            (Transformation.Between(own, wanted, place), Transformation.Between(wanted, own, place));
        source.Warn(
            _toScene is not null
                ? $"its vertices are transformed from {own.Label} to the scene's {wanted.Label}{_toScene.Caveats}"
                : throw source.Error(
                    null,
                    $"the terrain is in {own.Label} and the scene in {wanted.Label}, between which no transformation "
                    + "is known here; convert it with gdalwarp -t_srs"));
    }

    private void RequireOverlap()
    {
        if (!scene.Segments.IsEmpty && CellsOf(scene.Bounds)?.Overlaps(new(0, 0, raster.Columns, raster.Rows)) != true)
        {
            var (first, last) = (raster.Placement.At(0, raster.Rows), raster.Placement.At(raster.Columns, 0));
            var box = scene.Bounds;
            throw source.Error(
                null,
                FormattableString.Invariant($"the terrain misses the scene: it spans {first.X:G9},{first.Y:G9} to ")
                + FormattableString.Invariant($"{last.X:G9},{last.Y:G9}, and the scene {box.MinX:G9},{box.MinY:G9} to ")
                + FormattableString.Invariant(
                    $"{box.MaxX:G9},{box.MaxY:G9}; check the tile, and both coordinate systems"));
        }
    }

    private Bounds Needed(Bounds places, double reach)
    {
        // A degree of longitude is shortest furthest from the equator.
        var scale = Scale.At(scene.Units, new(0, Math.Max(Math.Abs(places.MinY), Math.Abs(places.MaxY))));
        var box = places.Widened(reach / scale.X, 1.011 * reach / scale.Y);
        return scene.Segments.IsEmpty ? box : box.Union(scene.Bounds);
    }

    /// <summary>
    /// The columns and rows that a box of the scene takes up. Null if it has no place in the raster's system.
    /// </summary>
    private Bounds? CellsOf(Bounds box)
    {
        const int Steps = 16;
        var cells = Bounds.Empty;
        for (int i = 0; i < (Steps + 1) * (Steps + 1); i++)
        {
            var p = new Point(
                double.Lerp(box.MinX, box.MaxX, i % (Steps + 1) / (double)Steps),
                double.Lerp(box.MinY, box.MaxY, i / (Steps + 1) / (double)Steps));
            var cell = raster.Placement.CellOf(_toRaster?.Apply(p) ?? p);
            if (double.IsNaN(cell.X + cell.Y))
            {
                return null;
            }

            cells = cells.Including(cell);
        }

        return cells;
    }

    private CellRange Clamp(Bounds cells)
    {
        int column = (int)Math.Clamp(cells.MinX - Margin, 0, raster.Columns - 2);
        int row = (int)Math.Clamp(cells.MinY - Margin, 0, raster.Rows - 2);
        return new(
            column,
            row,
            (int)Math.Clamp(cells.MaxX + Margin + 1, column + 2, raster.Columns),
            (int)Math.Clamp(cells.MaxY + Margin + 1, row + 2, raster.Rows));
    }

    /// <summary>Keeps the cells as floats, unless one needs a double and may not be rounded.</summary>
    private Elevations ReadCells(CellRange range, bool isFlipped, bool mayRound)
    {
        int columns = range.EndColumn - range.Column;
        float[]? floats = LargeArray.Uninitialized<float>(columns * (range.EndRow - range.Row));
        double[]? doubles = null;
        double none = raster.NoData ?? double.NaN;
        long marks = 0;
        raster.Read(range, (column, row, values) =>
        {
            int at = ((isFlipped ? range.EndRow - 1 - row : row - range.Row) * columns) + column - range.Column;
            foreach (double number in values)
            {
                // No ground is at these values, which files often use for voids without saying so.
                bool isMark = number != none
                    && (Math.Abs(number) > 3e38 || (number is -9999 or -32767 or -32768 && raster.Scale == 1));
                double value = number == none || isMark ? double.NaN : number;
                marks += isMark ? 1 : 0;
                if (floats is not null && !mayRound && (float)value != value && !double.IsNaN(value))
                {
                    (doubles, floats) = (Array.ConvertAll(floats, each => (double)each), null);
                }

                floats?[at] = (float)value;
                doubles?[at] = value;
                at++;
            }
        });
        if (marks > 0)
        {
            source.Warn($"took {marks:N0} cells as voids, since they hold a value such as -9999 or -32768");
        }

        double factor = UnitFactor();
        return floats is null
            ? new(doubles!, raster.Scale * factor, raster.Offset * factor)
            : new(floats, raster.Scale * factor, raster.Offset * factor);
    }

    /// <summary>What turns the raster's elevations into the unit of the scene's heights.</summary>
    private double UnitFactor()
    {
        double? plan = raster.System is null ? scene.MetresPerUnit : raster.System.Length?.Metres ?? 1;
        if (raster.MetresPerUnit is null && plan is not (null or 1))
        {
            source.Warn(
                FormattableString.Invariant($"its elevations are taken in its plan's unit of {plan:G4} m; if they are ")
                + "in metres, say so with gdal_edit -units m");
        }

        return ((raster.MetresPerUnit ?? plan) / (scene.MetresPerUnit ?? plan)) ?? 1;
    }
}
