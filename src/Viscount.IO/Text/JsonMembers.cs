using System.Text.Json;

namespace Viscount.IO.Text;

/// <summary>Looks into a small JSON document without assuming its shape.</summary>
internal static class JsonMembers
{
    /// <summary>The value at the end of a path of members, or null if there is none, or it is JSON's null.</summary>
    public static JsonElement? Member(this JsonElement json, params ReadOnlySpan<string> path)
    {
        foreach (string name in path)
        {
            if (json.ValueKind != JsonValueKind.Object || !json.TryGetProperty(name, out json))
            {
                return null;
            }
        }

        return json.ValueKind == JsonValueKind.Null ? null : json;
    }

    /// <summary>The items of an array, or none for anything else.</summary>
    public static JsonElement[] Items(this JsonElement? json) =>
        json is { ValueKind: JsonValueKind.Array } array ? [.. array.EnumerateArray()] : [];
}
