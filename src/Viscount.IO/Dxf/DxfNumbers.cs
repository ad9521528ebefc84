namespace Viscount.IO.Dxf;

/// <summary>
/// The numeric groups of a record, or of a part of one, in the file's order. A missing value throws a
/// <see cref="FormatException"/> whose message continues a sentence about the record.
/// </summary>
internal sealed class DxfNumbers(List<(int Code, double Value)> groups)
{
    public DxfVector Extrusion => new(Number(210, 0), Number(220, 0), Number(230, 1));

    /// <summary>The first value with a code.</summary>
    public double Number(int code, double? absent = null)
    {
        foreach (var group in groups)
        {
            if (group.Code == code)
            {
                return group.Value;
            }
        }

        return absent ?? throw Missing(code);
    }

    public double[] All(int code) => [.. groups.Where(group => group.Code == code).Select(group => group.Value)];

    /// <summary>The point whose x has this code. Its y and z have the codes 10 and 20 higher.</summary>
    public DxfVector Point(int code, double? absent = null) =>
        new(Number(code, absent), Number(code + 10, absent), Number(code + 20, 0));

    public DxfVector[] Points(int code) => [.. Vertices(code, 0).Select(vertex => vertex.At)];

    /// <summary>The points whose x has this code, each with the bulge that follows it.</summary>
    public List<DxfVertex> Vertices(int code, double elevation)
    {
        List<DxfVertex> vertices = [];
        int ys = 0;
        foreach (var (found, value) in groups)
        {
            if (found == code)
            {
                vertices.Add(ys == vertices.Count ? new(new(value, 0, elevation)) : throw Missing(code + 10));
            }
            else if (found == code + 10)
            {
                var vertex = ++ys == vertices.Count ? vertices[^1] : throw Missing(code);
                vertices[^1] = vertex with { At = vertex.At with { Y = value } };
            }
            else if (found == code + 20 && vertices.Count > 0)
            {
                vertices[^1] = vertices[^1] with { At = vertices[^1].At with { Z = value } };
            }
            else if (found == 42 && vertices.Count > 0)
            {
                vertices[^1] = vertices[^1] with { Bulge = value };
            }
        }

        return ys == vertices.Count ? vertices : throw Missing(code + 10);
    }

    /// <summary>The groups before the first that has one of some codes.</summary>
    public DxfNumbers Before(params int[] codes) => new([.. groups.TakeWhile(group => !codes.Contains(group.Code))]);

    /// <summary>The parts that each start with a code.</summary>
    public IEnumerable<DxfNumbers> Parts(int code)
    {
        for (int start = groups.FindIndex(group => group.Code == code), end; start >= 0; start = end)
        {
            end = groups.FindIndex(start + 1, group => group.Code == code);
            yield return new(groups[start..(end < 0 ? groups.Count : end)]);
        }
    }

    private static FormatException Missing(int code) => new($"lacks a value with the group code {code}");
}
