namespace Viscount.IO.Json;

/// <summary>Recognises JSON that is not GeoJSON, to say what it is.</summary>
internal static class ForeignJson
{
    /// <summary>What a file is if it has this member and no type, and the remedy. Null if that tells nothing.</summary>
    public static string? Describe(in JsonTokens member) =>
        member.Is("walls"u8)
            ? "this looks like a Foundry VTT scene, which is read only for its walls; give it as the scene, with "
                + "--from foundry"
        : member.Is("elements"u8)
            ? "this is Overpass JSON, which is read only for a scene's buildings; convert it with osmtogeojson"
        : member.Is("error"u8) ? "this is a server's error message, not data; read it, and ask the server again"
        : null;
}
