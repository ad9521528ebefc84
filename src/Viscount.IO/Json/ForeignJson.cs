namespace Viscount.IO.Json;

/// <summary>Recognises JSON that is not GeoJSON, to say what it is.</summary>
internal static class ForeignJson
{
    /// <summary>What a file is if it has this member and no type, and the remedy. Null if that tells nothing.</summary>
    public static string? Describe(in JsonTokens member) =>
        member.Is("walls"u8)
            ? "this is a Foundry VTT scene; export the map as Universal VTT, or save each wall's \"c\" as a CSV row "
                + "x1,y1,x2,y2"
        : member.Is("elements"u8)
            ? "this is Overpass JSON, which is read only for a scene's buildings; convert it with osmtogeojson"
        : member.Is("error"u8) ? "this is a server's error message, not data; read it, and ask the server again"
        : null;
}
