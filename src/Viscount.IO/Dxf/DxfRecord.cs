using Viscount.IO.Text;

namespace Viscount.IO.Dxf;

/// <summary>
/// A record: the groups from one code 0 to the next, and the figure that they describe. One instance is reused for all
/// records.
/// </summary>
internal sealed class DxfRecord(TextInput input, DxfGroups groups)
{
    private const int Closed = 1, Periodic = 2, Spatial = 8, Mesh = 16 | 64, SplineFrame = 16;

    private readonly List<(int Code, double Value)> _numbers = [];
    private readonly HashSet<string> _words = [];
    private InputException? _damage;

    public string Type { get; private set; } = "";

    public long Line { get; private set; }

    public string? Handle { get; private set; }

    public string Layer { get; private set; } = "";

    public string Name { get; private set; } = "";

    public int Flags => (int)Number(70, 0);

    /// <summary>The handle of the record's extension dictionary.</summary>
    public string? Dictionary { get; private set; }

    /// <summary>The numbers, until the next record is read.</summary>
    public DxfNumbers Numbers => field ??= new(_numbers);

    private DxfVector Extrusion => Numbers.Extrusion;

    /// <summary>Reads the record that starts at the current group, and stops on the first group of the next.</summary>
    public void Read()
    {
        (Type, Line, Handle, Layer, Name) =
            (Shared(groups.Text().ToUpperInvariant()), groups.Line, null, DxfEntity.InheritedLayer, "");
        (Dictionary, _damage) = (null, null);
        bool hasFigure = Type is "LINE" or "LWPOLYLINE" or "POLYLINE" or "VERTEX" or "ARC" or "CIRCLE" or "ELLIPSE"
            or "POINT" or "INSERT" or "BLOCK" or "SPLINE" or "HATCH" or "SPATIAL_FILTER";
        bool isLayer = Type == "LAYER", isHatch = Type == "HATCH";
        _numbers.Clear();
        for (groups.Next(); groups.InRecord; groups.Next())
        {
            switch (groups.Code)
            {
                case 2 when hasFigure || isLayer:
                    Name = Shared(groups.Text());
                    break;
                case 5:
                    Handle = groups.Text();
                    break;
                case 8:
                    Layer = groups.Text() is { Length: > 0 } layer ? Shared(layer) : Layer;
                    break;
                case 360 when Type is "INSERT" or "SPATIAL_FILTER":
                    Dictionary ??= groups.Text();
                    break;
                case 60 or 67:
                case 62 or 70 when isLayer:
                case (>= 72 and <= 78) or 92 or 94 or 98 when isHatch:
                case (>= 10 and <= 51) or 70 or 71 or 210 or 220 or 230 when hasFigure:
                    AddNumber();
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
        var figure = CheckedFigure();
        return new(type, line, handle, layer, hidden is null ? figure : new DxfOmitted(hidden));
    }

    /// <summary>The point whose x has this code.</summary>
    public DxfVector Point(int code, double? absent = null) => Numbers.Point(code, absent);

    /// <summary>A copy of the numbers, which outlasts the record.</summary>
    public DxfNumbers KeepNumbers() => new([.. _numbers]);

    private static DxfFigure Path(DxfAxes axes, List<DxfVertex> vertices, int flags) =>
        DxfPath.Of(axes, vertices, (flags & Closed) != 0)
            ?? (DxfFigure)new DxfOmitted("polylines of under two vertices");

    private void AddNumber()
    {
        try
        {
            _numbers.Add((groups.Code, _damage is null ? groups.Number() : 0));
        }
        catch (InputException e) when (Type is "SPLINE" or "HATCH")
        {
            _damage = e;
        }
    }

    private DxfFigure CheckedFigure()
    {
        try
        {
            return _damage is null ? Figure() : new DxfDamaged(_damage);
        }
        catch (FormatException e)
        {
            var error = input.Error($"line {Line}", $"the {Type} {e.Message}; export the drawing again");
            return Type is "SPLINE" or "HATCH" ? new DxfDamaged(error) : throw error;
        }
    }

    private DxfFigure Figure() => Type switch
    {
        "LINE" => new DxfPath(DxfAxes.World, [new(Point(10)), new(Point(11))]),
        "LWPOLYLINE" => Path(DxfAxes.Of(Extrusion), Numbers.Vertices(10, Number(38, 0)), Flags),
        "POLYLINE" => Polyline(),
        "ARC" => Arc(Number(50), Number(51)),
        "CIRCLE" => Arc(0, 360),
        "ELLIPSE" => Ellipse(),
        "SPLINE" => Spline(),
        "HATCH" => DxfHatch.Of(Numbers),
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
        (start, end) = end - start > 360 && DxfArc.IsFullTurn(end - start) ? (0, 360) : (start, end);
        return new(axes.ToWorld(Point(10)), axes.X * radius, axes.Y * radius, start, end);
    }

    /// <summary>
    /// Unlike an ARC, an ELLIPSE is given in world coordinates and radians, so a full turn is only approximately 2π.
    /// </summary>
    private DxfArc Ellipse()
    {
        var major = Point(11);
        double start = Number(41, 0) / Math.PI * 180, end = Number(42, Math.Tau) / Math.PI * 180;

        // With two decimals a turn comes out as 6.28 or 6.29.
        bool full = DxfArc.IsFullTurn(end - start)
            || Math.Round(Number(42, Math.Tau) - Number(41, 0), 9) is 6.28 or (> Math.Tau and <= 6.3);
        return new(Point(10), major, Extrusion.Unit().Cross(major) * Number(40), full ? 0 : start, full ? 360 : end);
    }

    private DxfCurve Spline()
    {
        bool closed = (Flags & (Closed | Periodic)) != 0;
        var spline = DxfSpline.Of(
            (int)Number(71, 3),
            Numbers.All(40),
            Numbers.Points(10),
            Numbers.All(41),
            () => DxfSpline.Through(Numbers.Points(11), Point(12, 0), Point(13, 0), closed));
        return closed ? new DxfLoop([spline]) : spline;
    }

    private DxfInsert Insert() => new(
        Name,
        DxfAxes.Of(Extrusion),
        Point(10, 0),
        new(Number(41, 1), Number(42, 1), Number(43, 1)),
        DxfVector.Direction(Number(50, 0)),
        Math.Max(1, (int)Number(70, 1)),
        Math.Max(1, (int)Number(71, 1)),
        new(Number(44, 0), Number(45, 0), 0))
    {
        Dictionary = Dictionary,
    };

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

    private double Number(int code, double? absent = null) => Numbers.Number(code, absent);

    /// <summary>Interns a name, so that all the entities of a type or layer share one string.</summary>
    private string Shared(string word) =>
        _words.Add(word) || !_words.TryGetValue(word, out string? known) ? word : known;
}
