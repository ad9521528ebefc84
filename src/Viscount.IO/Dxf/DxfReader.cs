using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Dxf;

/// <summary>
/// Reads the model space of an ASCII DXF drawing, seen from above. Each entity is one feature, and so is an INSERT
/// together with everything that it places.
/// </summary>
internal sealed class DxfReader : FeatureReader
{
    /// <summary>The most pairs of a clipped segment and a corner of its boundary, each of which takes a test.</summary>
    private const long MaxClipTests = 500_000_000;

    private readonly TextInput _input;
    private readonly Content _content;
    private readonly List<DxfPart?> _parts;
    private readonly List<DxfVector> _points = [];
    private int _position = -1;
    private long _clipTests;
    private long _placedPoints;

    public DxfReader(TextInput input, Content content, string? id, string? layer, bool hatches)
    {
        Fields.AddRange(["handle", "layer", "block"]);
        (_input, _content, IdField) = (input, content, id?.ToLowerInvariant());
        if (IdField is not null && !Fields.Remove(IdField))
        {
            throw input.Error(
                null,
                $"DXF entities have no field called {Messages.Quote(id!)}; choose \"handle\", \"layer\" or \"block\"");
        }

        var drawing = new DxfDrawing(input);
        MetresPerUnit = drawing.MetresPerUnit;
        var selection = new DxfSelection(input, drawing, content, layer, hatches);
        _parts = selection.Choose();
        if (!hatches && _parts.TrueForAll(part => part is null))
        {
            selection = new(input, drawing, content, layer, hatches: true);
            _parts = selection.Choose();
        }

        if (content == Content.Observers && _parts.TrueForAll(part => part is null))
        {
            throw input.Error(
                null,
                $"the {(layer is null ? "drawing" : "layer")} has no POINT entities; give the observers as points");
        }

        selection.Warn();
    }

    /// <summary>
    /// Positions include skipped entities, so that an object's name does not depend on the layers chosen.
    /// </summary>
    public override long Position => _position;

    public override string Place => _parts[_position]!.Entity.Place;

    protected override bool ReadFeature()
    {
        int next = _parts.FindIndex(_position + 1, part => part is not null);
        if (next < 0)
        {
            return false;
        }

        _position = next;
        var part = _parts[next]!;
        Name = IdField switch
        {
            "handle" => part.Entity.Handle,
            "layer" => part.Entity.Layer,
            "block" => (part.Entity.Figure as DxfInsert)?.Block,
            _ => null,
        };

        _points.Clear();
        Expand(part);
        _placedPoints += part.Contents is null ? 0 : _points.Count;
        if (_content == Content.Observers)
        {
            Shape.Points.AddRange(_points.Select(InPlan));
            return true;
        }

        for (int i = 0; i < _points.Count; i += 2)
        {
            Shape.Join(new(InPlan(_points[i]), _points[i].Z), new(InPlan(_points[i + 1]), _points[i + 1].Z));
        }

        return true;
    }

    /// <summary>Adding zero turns the -0 that mirroring produces into 0.</summary>
    private Point InPlan(DxfVector point) => Coordinate.IsInRange(point.X) && Coordinate.IsInRange(point.Y)
        ? new(point.X + 0.0, point.Y + 0.0)
        : throw _input.Error(
            Place, "a coordinate comes out past the limit of 1e150; correct the scale, radius or bulge");

    /// <summary>Appends a part's points, in the coordinates of the block or drawing that holds it.</summary>
    private void Expand(DxfPart part)
    {
        switch (part.Entity.Figure)
        {
            case DxfCurve curve:
                curve.Trace(_points);
                break;
            case DxfPoint point:
                _points.Add(point.At);
                break;
            case DxfInsert insert:
                Expand(insert, part.Contents!, part.Clip);
                break;
        }
    }

    /// <summary>
    /// Nested blocks are transformed one level at a time. Unlike a single product of matrices, that puts a base point
    /// exactly on its insertion point.
    /// </summary>
    private void Expand(DxfInsert insert, DxfContents contents, DxfClip? clip)
    {
        int start = _points.Count;
        contents.Parts.ForEach(Expand);
        if (clip is not null)
        {
            Clip(start, clip);
        }

        int end = _points.Count;
        RequireRoom((end - start) * (insert.Copies - 1));
        for (int copy = 1; copy < insert.Copies && end > start; copy++)
        {
            for (int i = start; i < end; i++)
            {
                _points.Add(insert.Place(_points[i] - contents.Base, copy));
            }
        }

        for (int i = start; i < end; i++)
        {
            _points[i] = insert.Place(_points[i] - contents.Base, 0);
        }
    }

    /// <summary>Replaces the points from <paramref name="start"/> on by what a boundary shows of them.</summary>
    private void Clip(int start, DxfClip clip)
    {
        var whole = _points[start..];
        int step = _content == Content.Scene ? 2 : 1;
        _clipTests += (long)whole.Count / step * clip.Corners;
        if (_clipTests > MaxClipTests)
        {
            throw _input.Error(
                Place,
                $"clipped segments times their boundaries' corners pass the limit of {MaxClipTests}; simplify the "
                    + "boundaries, or choose a layer");
        }

        _points.RemoveRange(start, whole.Count);
        for (int i = 0; i < whole.Count; i += step)
        {
            if (_content == Content.Scene)
            {
                clip.Cut(whole[i], whole[i + 1], _points);
                RequireRoom(0);
            }
            else if (clip.Shows(whole[i]))
            {
                _points.Add(whole[i]);
            }
        }
    }

    /// <summary>Clipping can cut a segment into many, so the size found beforehand does not bound the output.</summary>
    private void RequireRoom(long morePoints)
    {
        if (_placedPoints + _points.Count + morePoints > 2L * DxfSelection.MaxExpansion)
        {
            throw _input.Error(
                Place,
                $"clipped blocks expand past the limit of {DxfSelection.MaxExpansion} segments; choose a layer, or "
                    + "export part of the drawing");
        }
    }
}
