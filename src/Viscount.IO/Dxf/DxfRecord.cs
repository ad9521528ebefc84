using Viscount.IO.Text;

namespace Viscount.IO.Dxf;

/// <summary>
/// A record: the groups from one code 0 to the next, and the figure that they describe. One instance is reused for all
/// records.
/// </summary>
internal sealed class DxfRecord(TextInput input, DxfGroups groups)
{
    private const int Closed = 1, Spatial = 8, Mesh = 16 | 64, SplineFrame = 16;

    private readonly List<(int Code, double Value)> _numbers = [];
    private readonly HashSet<string> _words = [];

    public string Type { get; private set; } = "";

    public long Line { get; private set; }

    public string? Handle { get; private set; }

    public string Layer { get; private set; } = "";

    public string Name { get; private set; } = "";

    public int Flags => (int)Number(70, 0);

    private DxfVector Extrusion => new(Number(210, 0), Number(220, 0), Number(230, 1));

    /// <summary>Reads the record that starts at the current group, and stops on the first group of the next.</summary>
    public void Read()
    {
        (Type, Line, Handle, Layer, Name) =
            (Shared(groups.Text().ToUpperInvariant()), groups.Line, null, DxfEntity.InheritedLayer, "");
        bool hasFigure = Type is "LINE" or "LWPOLYLINE" or "POLYLINE" or "VERTEX" or "ARC" or "CIRCLE" or "ELLIPSE"
            or "POINT" or "INSERT" or "BLOCK";
        _numbers.Clear();
        for (groups.Next(); groups.InRecord; groups.Next())
        {
            switch (groups.Code)
            {
                case 2 when hasFigure:
                    Name = Shared(groups.Text());
                    break;
                case 5:
                    Handle = groups.Text();
                    break;
                case 8:
                    Layer = groups.Text() is { Length: > 0 } layer ? Shared(layer) : Layer;
                    break;
                case 60 or 67:
                case (>= 10 and <= 51) or 70 or 71 or 210 or 220 or 230 when hasFigure:
                    _numbers.Add((groups.Code, groups.Number()));
                    break;
            }
        }

        if (groups.Code == DxfGroups.End)
        {
            throw groups.Error(DxfDrawing.CutOff);
        }
    }

    /// <summary>
    /// Reads the entity that starts with this record. For a POLYLINE, that includes the VERTEX records after it.
    /// </summary>
    public DxfEntity ToEntity()
    {
        var (type, line, handle, layer) = (Type, Line, Handle, Layer);
        string? hidden = Number(67, 0) == 1 ? "in paper space" : Number(60, 0) == 1 ? "invisible" : null;
        var figure = Figure();
        return new(type, line, handle, layer, hidden is null ? figure : new DxfOmitted(hidden));
    }

    /// <summary>The point whose x has this code. Its y and z have the codes 10 and 20 higher.</summary>
    public DxfVector Point(int code, double? absent = null) =>
        new(Number(code, absent), Number(code + 10, absent), Number(code + 20, 0));

    private static DxfFigure Path(DxfAxes axes, List<DxfVertex> vertices, int flags)
    {
        if (vertices.Count < 2)
        {
            return new DxfOmitted("polylines of under two vertices");
        }

        return new DxfPath(
            axes,
            (flags & Closed) != 0 && vertices[0].At != vertices[^1].At ? [.. vertices, vertices[0]] : [.. vertices]);
    }

    private DxfFigure Figure() => Type switch
    {
        "LINE" => new DxfPath(DxfAxes.World, [new(Point(10)), new(Point(11))]),
        "LWPOLYLINE" => LightPolyline(),
        "POLYLINE" => Polyline(),
        "ARC" => Arc(Number(50), Number(51)),
        "CIRCLE" => Arc(0, 360),
        "ELLIPSE" => Ellipse(),
        "POINT" => new DxfPoint(Point(10)),
        "INSERT" => Insert(),
        _ => new DxfOmitted(
            Type.Length is > 0 and < 40 && Type.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
                ? Type
                : Messages.Quote(Type)),
    };

    private DxfArc Arc(double start, double end)
    {
        var axes = DxfAxes.Of(Extrusion);
        double radius = Math.Abs(Number(40));
        return new(axes.ToWorld(Point(10)), axes.X * radius, axes.Y * radius, start, end);
    }

    /// <summary>
    /// Unlike an ARC, an ELLIPSE is given in world coordinates and radians, so a full turn is only approximately 2π.
    /// </summary>
    private DxfArc Ellipse()
    {
        const double Rounding = 1e-4;
        var major = Point(11);
        double start = Number(41, 0) / Math.PI * 180, end = Number(42, Math.Tau) / Math.PI * 180;
        bool full = Math.Abs(end - start - 360) < Rounding;
        return new(Point(10), major, Extrusion.Unit().Cross(major) * Number(40), full ? 0 : start, full ? 360 : end);
    }

    private DxfInsert Insert() => new(
        Name,
        DxfAxes.Of(Extrusion),
        Point(10, 0),
        new(Number(41, 1), Number(42, 1), Number(43, 1)),
        DxfVector.Direction(Number(50, 0)),
        Math.Max(1, (int)Number(70, 1)),
        Math.Max(1, (int)Number(71, 1)),
        new(Number(44, 0), Number(45, 0), 0));

    private DxfFigure LightPolyline()
    {
        double elevation = Number(38, 0);
        List<DxfVertex> vertices = [];
        int ys = 0;
        foreach (var (code, value) in _numbers)
        {
            if (code == 10)
            {
                vertices.Add(ys == vertices.Count ? new(new(value, 0, elevation)) : throw Missing(20));
            }
            else if (code == 20)
            {
                var vertex = ++ys == vertices.Count ? vertices[^1] : throw Missing(10);
                vertices[^1] = vertex with { At = vertex.At with { Y = value } };
            }
            else if (code == 42 && vertices.Count > 0)
            {
                vertices[^1] = vertices[^1] with { Bulge = value };
            }
        }

        return ys == vertices.Count ? Path(DxfAxes.Of(Extrusion), vertices, Flags) : throw Missing(20);
    }

    private DxfFigure Polyline()
    {
        var (flags, elevation, axes) = (Flags, Number(30, 0), DxfAxes.Of(Extrusion));
        bool spatial = (flags & Spatial) != 0;
        List<DxfVertex> vertices = [];
        while (groups.Is(0, "VERTEX"u8))
        {
            Read();
            if ((flags & Mesh) == 0 && (Flags & SplineFrame) == 0)
            {
                vertices.Add(spatial ? new(Point(10)) : new(Point(10) with { Z = elevation }, Number(42, 0)));
            }
        }

        return (flags & Mesh) != 0
            ? new DxfOmitted("POLYLINE meshes")
            : Path(spatial ? DxfAxes.World : axes, vertices, flags);
    }

    private double Number(int code, double? absent = null)
    {
        foreach (var number in _numbers)
        {
            if (number.Code == code)
            {
                return number.Value;
            }
        }

        return absent ?? throw Missing(code);
    }

    private InputException Missing(int code) =>
        input.Error($"line {Line}", $"the {Type} lacks a value with the group code {code}; export the drawing again");

    /// <summary>Interns a name, so that all the entities of a type or layer share one string.</summary>
    private string Shared(string word) =>
        _words.Add(word) || !_words.TryGetValue(word, out string? known) ? word : known;
}
