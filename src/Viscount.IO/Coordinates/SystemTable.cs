using System.Globalization;
using System.Text;

namespace Viscount.IO.Coordinates;

/// <summary>Looks up EPSG's and Esri's systems in systems.txt, which systems.py makes and describes.</summary>
internal static class SystemTable
{
    private static readonly byte[] Table = Load();

    public static Crs? Find(int code) => Read(Line(string.Create(CultureInfo.InvariantCulture, $"\n{code} ")));

    /// <summary>The system that Esri calls by a name.</summary>
    public static Crs? Find(string name) => Read(Line($" {Key(name)}\n"));

    /// <summary>The <see cref="Crs.Datum"/> for a datum's name, or for that of a geographic system on it.</summary>
    public static string? Datum(string name)
    {
        string key = Key(name.StartsWith("D_", StringComparison.OrdinalIgnoreCase) ? name[2..] : name);
        return Line($" /{(key.EndsWith("ensemble", StringComparison.Ordinal) ? key[..^8] : key)}\n")?[1];
    }

    /// <summary>A datum's shifts to WGS 84, in order of preference.</summary>
    public static IEnumerable<DatumShift> Shifts(string? datum)
    {
        string pattern = $"\nshift {datum} ";
        for (int start = 0; Line(pattern, ref start) is { } fields;)
        {
            double[] n = Array.ConvertAll(fields[3..], text => double.Parse(text, CultureInfo.InvariantCulture));
            yield return new($"EPSG:{fields[2]}", n[5], n[6], n[7], n[8..])
            {
                Accuracy = n[0],
                Area = new(n[1], n[2], n[3], n[4]),
            };
        }
    }

    /// <summary>A name's letters and digits, in lower case.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    private static Crs? Read(string[]? fields)
    {
        if (fields is null)
        {
            return null;
        }

        double Number(int i) => double.Parse(fields[i], CultureInfo.InvariantCulture);
        return fields[1] == "=" ? Find((int)Number(2)) : new("")
        {
            Code = (int)Number(0),
            Datum = fields[1],
            Unit = Number(2),
            IsGeographic = fields[3] == "geographic",
            Axes = fields[3].Split('/') is [_, var axes] ? axes : "en",
            Projection = fields.Length < 13 ? null : Projection.Create(
                fields[3].Split('/')[0],
                new(Number(4), Number(5), Number(6), Number(7), Number(8), Number(9), Number(10), Number(11),
                    Number(12))),
        };
    }

    /// <summary>The fields of the first line with a pattern, which may take in the line break at either end.</summary>
    private static string[]? Line(string pattern)
    {
        int start = 0;
        return Line(pattern, ref start);
    }

    /// <summary>The same from some position on, which is moved past the start of what is found.</summary>
    private static string[]? Line(string pattern, ref int start)
    {
        int found = Table.AsSpan(start).IndexOf(Encoding.ASCII.GetBytes(pattern));
        if (found < 0)
        {
            return null;
        }

        start += found + 1;
        var rest = Table.AsSpan(Table.AsSpan(0, start).LastIndexOf((byte)'\n') + 1);
        return Encoding.ASCII.GetString(rest[..rest.IndexOf((byte)'\n')]).Split(' ');
    }

    private static byte[] Load()
    {
        using var stream = typeof(SystemTable).Assembly.GetManifestResourceStream("systems.txt")!;
        byte[] table = new byte[stream.Length];
        stream.ReadExactly(table);
        return table;
    }
}
