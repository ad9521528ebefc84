using System.Text.Json;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Json;

/// <summary>The storeys that a Foundry VTT scene has from version 14 on. They may come after its walls.</summary>
internal static class FoundryLevels
{
    /// <summary>The id of the level with a name or an id, or else of the initial one; null if there are none.</summary>
    /// <param name="input">The scene, of which nothing is consumed.</param>
    /// <param name="wanted">The name or the id, or null.</param>
    /// <param name="most">How many bytes may be looked at.</param>
    public static string? Choose(TextInput input, string? wanted, int most)
    {
        while (input.Unread.Length < most && input.Fill())
        {
        }

        var (ids, names, initial) = Find(input.Unread);
        if (ids.Count == 0)
        {
            if (wanted is not null)
            {
                input.Warn($"the scene has no levels, so all of it is read and not only {Messages.Quote(wanted)}");
            }

            return null;
        }

        int level = wanted is null ? Math.Max(ids.IndexOf(initial ?? ""), 0)
            : ids.Contains(wanted) ? ids.IndexOf(wanted)
            : Names.Find(names, wanted, "level", input);
        if (wanted is null && ids.Count > 1)
        {
            input.Warn(
                $"only the walls of the level {Messages.Quote(names[level])} block; choose among "
                    + $"{Messages.List(names)} with --layer");
        }

        return ids[level];
    }

    private static (List<string> Ids, List<string> Names, string? Initial) Find(ReadOnlySpan<byte> text)
    {
        (List<string> ids, List<string> names, string? initial) = ([], [], null);
        var json = new Utf8JsonReader(text, isFinalBlock: false, JsonTokens.Start);
        try
        {
            while (json.Read())
            {
                if (json is not { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName })
                {
                    continue;
                }

                if (json.ValueTextEquals("initialLevel"u8) && json.Read())
                {
                    initial = json.TokenType == JsonTokenType.String ? json.GetString() : null;
                }
                else if (json.TokenType == JsonTokenType.PropertyName && json.ValueTextEquals("levels"u8) && json.Read()
                    && JsonElement.TryParseValue(ref json, out var levels) && levels?.ValueKind == JsonValueKind.Array)
                {
                    foreach (var level in levels.Value.EnumerateArray().Where(level => level.Member("_id") is not null))
                    {
                        ids.Add(level.Member("_id").ToString()!);
                        names.Add(level.Member("name")?.ToString() ?? ids[^1]);
                    }
                }
            }
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            // The reader of the walls will say what is wrong, and where.
        }

        return (ids, names, initial);
    }
}
