using System.Buffers;
using System.Globalization;
using System.Text;
using Viscount.IO.Features;
using Viscount.IO.Text;
using Viscount.Scenes;

namespace Viscount.IO.Wkt;

/// <summary>Flattens one WKT or EWKT geometry, with its vertices as they stand and its arcs as chords.</summary>
/// <remarks>
/// NetTopologySuite 2.6 is not used because it refuses an open ring or closes it with a new wall, lacks MULTISURFACE
/// and related types, and overflows the stack on deep nesting.
/// </remarks>
internal ref struct WktParser(ReadOnlySpan<byte> text, Shape shape)
{
    private static readonly SearchValues<byte> TokenEnds = SearchValues.Create(" ,)(\t\r\n"u8);

    private static readonly (string Name, Kind Kind)[] Types =
    [
        ("POINT", Kind.Points), ("MULTIPOINT", Kind.Points), ("GEOMETRYCOLLECTION", Kind.Collection),
        ("LINESTRING", Kind.Curve), ("LINEARRING", Kind.Curve), ("COMPOUNDCURVE", Kind.Curve),
        ("MULTILINESTRING", Kind.Curves), ("MULTICURVE", Kind.Curves),
        ("POLYGON", Kind.Polygon), ("TRIANGLE", Kind.Polygon), ("CURVEPOLYGON", Kind.Polygon),
        ("MULTIPOLYGON", Kind.Polygons), ("MULTISURFACE", Kind.Polygons), ("TIN", Kind.Polygons),
        ("POLYHEDRALSURFACE", Kind.Polygons),
        ("CIRCULARSTRING", Kind.Arcs),
    ];

    private ReadOnlySpan<byte> _rest = text;
    private int _dimensions;
    private int _srid;

    // Whether a third number is a measure, and not Z.
    private bool _hasOnlyM;

    private enum Kind
    {
        Unknown,
        Points,
        Curve,
        Curves,
        Polygon,
        Polygons,
        Arcs,
        Collection,
    }

    /// <summary>Whether a text starts like a geometry, and not merely with a word such as "Point".</summary>
    public static bool Starts(ReadOnlySpan<byte> text)
    {
        if (WkbParser.HexLength(text) is > 0 and int length)
        {
            return text[length..] is [] or [(byte)'\r' or (byte)'\n', ..];
        }

        var parser = new WktParser(text, null!);
        return parser.Type() != Kind.Unknown && (parser.Take("EMPTY"u8) || parser.Take("("u8));
    }

    /// <summary>
    /// Adds a geometry, which may be WKB in hexadecimal, to a shape. A blank text, or NULL, adds nothing.
    /// </summary>
    /// <exception cref="FormatException">With the cause and the remedy.</exception>
    public static void Parse(ReadOnlySpan<byte> text, Shape shape)
    {
        if (WkbParser.HexLength(text) > 0)
        {
            WkbParser.ParseHex(text, shape);
            return;
        }

        var parser = new WktParser(text, shape);
        if (!parser.AtEnd() && !parser.Take("NULL"u8))
        {
            parser.Geometry(0, PartKind.Line);
        }

        if (!parser.AtEnd())
        {
            throw parser.Expected("the geometry's end");
        }
    }

    private void Geometry(int depth, PartKind? curve)
    {
        var start = _rest;
        var kind = Type();
        if (kind == Kind.Unknown)
        {
            _rest = start;
            throw Expected("a geometry such as LINESTRING (0 0, 1 1)");
        }

        shape.UseSrid(_srid);
        _dimensions = 0;
        shape.IsMulti |= kind is Kind.Curves or Kind.Polygons;
        List(kind, depth, curve);
    }

    /// <summary>Reads an optional SRID, the type's name, and Z or M joined to it or apart.</summary>
    private Kind Type()
    {
        if (Take("SRID"u8))
        {
            int end = _rest.IndexOf((byte)';');
            _srid = end > 0 && int.TryParse(_rest[..end].Trim("= "u8), CultureInfo.InvariantCulture, out int srid)
                ? srid
                : 0;
            _rest = _rest[(end + 1)..];
        }

        foreach (var (name, kind) in Types)
        {
            if (!AtEnd() && _rest.Length >= name.Length && Ascii.EqualsIgnoreCase(_rest[..name.Length], name))
            {
                _rest = _rest[name.Length..];
                _hasOnlyM = !Take("Z"u8) & Take("M"u8);
                return kind;
            }
        }

        return Kind.Unknown;
    }

    /// <summary>A curve starts a part of the given kind, or with none goes on from the curve before it.</summary>
    private void List(Kind kind, int depth, PartKind? curve)
    {
        if (Take("EMPTY"u8))
        {
            return;
        }

        if (depth == Shape.MaxDepth)
        {
            throw new FormatException($"brackets nest deeper than the limit of {Shape.MaxDepth}; flatten the geometry");
        }

        if (!Take("("u8))
        {
            throw Expected("an opening bracket");
        }

        if (kind is Kind.Curve or Kind.Arcs && curve is { } part)
        {
            shape.Begin(part);
        }

        Vertex3? previous = null;
        int first = shape.Segments.Count;
        do
        {
            PartKind? inner = kind == Kind.Curve ? null
                : kind != Kind.Polygon ? PartKind.Line
                : shape.Segments.Count == first ? PartKind.Shell : PartKind.Hole;
            if (kind == Kind.Arcs)
            {
                previous = Vertex(kind, previous);
            }
            else if (kind == Kind.Collection || AtType())
            {
                Geometry(depth + 1, inner);
                previous = null;
            }
            else if (_rest is [(byte)'(' or (byte)'E' or (byte)'e', ..])
            {
                List(kind == Kind.Points ? kind : kind == Kind.Polygons ? Kind.Polygon : Kind.Curve, depth + 1, inner);
                previous = null;
            }
            else
            {
                previous = Vertex(kind, previous);
            }
        }
        while (Take(","u8));

        if (!Take(")"u8))
        {
            throw Expected("a comma or a closing bracket");
        }

        if (kind == Kind.Arcs)
        {
            Arcs.Bend(shape, first);
        }
    }

    private Vertex3 Vertex(Kind kind, Vertex3? previous)
    {
        var (point, z) = (new Point(Number(), Number()), double.NaN);
        int dimensions = 2;
        for (; dimensions < 4 && Token() is { IsEmpty: false } extra; dimensions++)
        {
            if (!Coordinate.TryParse(extra, out double value))
            {
                throw new FormatException(Coordinate.Problem(extra));
            }

            z = dimensions == 2 && !_hasOnlyM ? value : z;
        }

        // Otherwise the vertex after a missing comma would be taken for Z and M values, and dropped.
        if (_dimensions != 0 && dimensions != _dimensions)
        {
            throw new FormatException(
                $"one vertex has {_dimensions} numbers and another {dimensions}; check the commas between them");
        }

        _dimensions = dimensions;
        if (kind == Kind.Points)
        {
            shape.Points.Add(point);
        }
        else if (previous is { } start)
        {
            shape.Join(start, new(point, z));
        }

        return new(point, z);
    }

    private double Number()
    {
        var token = Token();
        return token.IsEmpty ? throw Expected("a number")
            : Coordinate.TryParse(token, out double value) && Coordinate.IsInRange(value) ? value
            : throw new FormatException(Coordinate.Problem(token));
    }

    private ReadOnlySpan<byte> Token()
    {
        int length = AtEnd() ? 0 : _rest.IndexOfAny(TokenEnds);
        var token = length < 0 ? _rest : _rest[..length];
        _rest = _rest[token.Length..];
        return token;
    }

    private bool AtType()
    {
        if (AtEnd() || !char.IsAsciiLetter((char)_rest[0]))
        {
            return false;
        }

        var ahead = this;
        return ahead.Type() != Kind.Unknown;
    }

    private bool AtEnd()
    {
        _rest = _rest.TrimStart(TextInput.Blanks);
        return _rest.IsEmpty;
    }

    private bool Take(ReadOnlySpan<byte> word)
    {
        bool found = !AtEnd() && _rest.Length >= word.Length && Ascii.EqualsIgnoreCase(_rest[..word.Length], word);
        _rest = found ? _rest[word.Length..] : _rest;
        return found;
    }

    private FormatException Expected(string what) => new(AtEnd()
        ? $"the WKT stops where {what} should follow; it is cut off, so export it again"
        : $"the WKT has {Messages.Quote(_rest)} where {what} should be; correct it");
}
