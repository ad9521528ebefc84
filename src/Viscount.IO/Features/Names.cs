using Viscount.IO.Text;

namespace Viscount.IO.Features;

/// <summary>Picks a layer, a field or a column by the name that a user gave.</summary>
internal static class Names
{
    public static int Layer(List<string> layers, string? wanted, Source source) =>
        wanted is not null ? Find(layers, wanted, "layer", source)
        : layers.Count == 1 ? 0
        : throw source.Error(
            null,
            $"there are {layers.Count} layers, {Messages.List(layers)}; choose one with {source.LayerOption}, or save "
                + "it as a file of its own");

    /// <summary>The position of the name, or else of one that differs only in case.</summary>
    public static int Find(List<string> names, string wanted, string what, Source source, string? place = null) =>
        (names.Contains(wanted)
            ? names.IndexOf(wanted)
            : names.FindIndex(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase))) is >= 0 and int found
            ? found
        : throw source.Error(
            place,
            $"no {what} is called {Messages.Quote(wanted)}; "
                + $"{(names.Count == 0 ? "there are none" : $"choose one of {Messages.List(names)}")}");
}
