using Viscount.IO.Features;
using Viscount.IO.Text;
using Viscount.Scenes;

namespace Viscount.IO.Json;

/// <summary>A face in space: its outer ring, then its holes; and the <see cref="Roofs.Turn"/> of the first.</summary>
/// <param name="Rings">The rings.</param>
/// <param name="Turn">The turn.</param>
/// <param name="LooksUp">Whether its outer side is the upper one.</param>
internal sealed record CityFace(Vertex3[][] Rings, int Turn, bool LooksUp);

/// <summary>Finds the faces of CityJSON's geometries, in the file's coordinate system.</summary>
/// <param name="header">The document with the transform and the templates.</param>
/// <param name="document">The one with the vertices, which in a sequence is another.</param>
internal sealed class CityFaces(CityDocument header, CityDocument document)
{
    /// <summary>The level of detail, which for an instance is its template's.</summary>
    public string LevelOf(CityGeometry geometry) => (IsInstance(geometry) ? TemplateOf(geometry) : geometry).Level;

    /// <summary>A solid's voids are left out, and so are rings of under three vertices.</summary>
    /// <exception cref="FormatException">With the cause and the remedy.</exception>
    public IEnumerable<CityFace> Of(CityGeometry geometry)
    {
        if (!IsInstance(geometry))
        {
            // The file's whole numbers tell exactly which faces are upright.
            int sign = Math.Sign(header.Scale.At.X) * Math.Sign(header.Scale.At.Y);
            return Faces(geometry, number => Vertex(document.Vertices, number), Transform, sign, 1);
        }

        if (geometry is not { Matrix: { Length: 16 } m, Boundaries: [_, >= 0 and int anchor, _] })
        {
            throw new FormatException("an instance needs one vertex and a matrix of 16 numbers; check it with cjval");
        }

        var origin = Transform(Vertex(document.Vertices, anchor));
        Vertex3 Offset(int number)
        {
            var ((x, y), z) = Vertex(header.TemplateVertices, number);
            double Row(int i) => (m[i] * x) + (m[i + 1] * y) + (m[i + 2] * z) + m[i + 3];
            return new(new(Row(0), Row(4)), Row(8));
        }

        // A matrix that mirrors turns every face inside out.
        double volume = (m[0] * ((m[5] * m[10]) - (m[6] * m[9]))) - (m[1] * ((m[4] * m[10]) - (m[6] * m[8])))
            + (m[2] * ((m[4] * m[9]) - (m[5] * m[8])));
        return Faces(TemplateOf(geometry), Offset, offset => Sum(offset, origin), 1, volume < 0 ? -1 : 1);
    }

    private static bool IsInstance(CityGeometry geometry) => geometry.Type == "GeometryInstance";

    private static Vertex3 Vertex(List<Vertex3> vertices, int number) =>
        number < vertices.Count
            ? vertices[number]
            : throw new FormatException(
                $"it uses vertex {number}, and there are {vertices.Count}; check it with cjval");

    private static Vertex3 Sum(Vertex3 a, Vertex3 b) =>
        new Vertex3(new(a.At.X + b.At.X, a.At.Y + b.At.Y), a.Z + b.Z) is { At.IsInRange: true } sum
        && Coordinate.IsInRange(sum.Z)
            ? sum
            : throw new FormatException("a vertex comes out past the limit of 1e150; correct the transform");

    private static IEnumerable<CityFace> Faces(
        CityGeometry geometry, Func<int, Vertex3> local, Converter<Vertex3, Vertex3> place, int sign, int upwards)
    {
        // How many arrays enclose a vertex's number. In solids, the shells are two further out than the rings.
        int ringDepth = geometry.Type switch
        {
            "MultiSurface" or "CompositeSurface" => 3,
            "Solid" => 4,
            "MultiSolid" or "CompositeSolid" => 5,
            "MultiPoint" or "MultiLineString" => 0,
            _ => throw new FormatException(
                $"{Messages.Quote(geometry.Type)} is no type of geometry; check it with cjval"),
        };
        var (rings, ring, depth, shells) = (new List<Vertex3[]>(), new List<Vertex3>(), 0, 0);
        foreach (int item in ringDepth == 0 ? [] : geometry.Boundaries)
        {
            depth += item == CityGeometry.Open ? 1 : 0;
            if (item >= 0 ? depth != ringDepth : depth > ringDepth)
            {
                throw new FormatException(
                    $"the boundaries of a {geometry.Type} must nest {ringDepth} deep; correct them");
            }

            if (item >= 0)
            {
                ring.Add(local(item));
            }
            else if (item == CityGeometry.Open)
            {
                shells = depth == ringDepth - 3 ? 0 : depth == ringDepth - 2 ? shells + 1 : shells;
            }
            else if (depth-- == ringDepth)
            {
                rings.Add([.. ring]);
                ring.Clear();
            }
            else if (rings.Count > 0)
            {
                if (shells == 1 && Roofs.Turn(rings[0]) * sign is int turn && rings[0].Length > 2)
                {
                    yield return new(
                        [.. rings.Where(r => r.Distinct().Skip(2).Any() || r == rings[0])
                            .Select(r => Array.ConvertAll(r, place))],
                        turn,
                        turn == upwards);
                }

                rings.Clear();
            }
        }
    }

    private CityGeometry TemplateOf(CityGeometry instance) =>
        instance.Template < header.Templates.Count
            ? header.Templates[instance.Template]
            : throw new FormatException($"there is no template {instance.Template}; check it with cjval");

    private Vertex3 Transform(Vertex3 v) =>
        Sum(new(new(v.At.X * header.Scale.At.X, v.At.Y * header.Scale.At.Y), v.Z * header.Scale.Z), header.Translation);
}
