namespace Viscount.IO.Features;

/// <summary>Keeps the names of a table's columns apart.</summary>
internal static class ColumnNames
{
    /// <summary>
    /// The names in order. One that repeats an earlier one, in any case, gets the first free suffix of _2, _3 and so
    /// on.
    /// </summary>
    public static string[] Distinct(string[] names)
    {
        var taken = new HashSet<string>(names, StringComparer.OrdinalIgnoreCase);
        var suffixes = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        string[] distinct = [.. names];
        for (int i = 0; i < names.Length; i++)
        {
            if (!suffixes.TryAdd(names[i], 1))
            {
                do
                {
                    distinct[i] = FormattableString.Invariant($"{names[i]}_{++suffixes[names[i]]}");
                }
                while (!taken.Add(distinct[i]));
            }
        }

        return distinct;
    }
}
