namespace Viscount.IO;

/// <summary>One column or property of a feature in a file. The default stands for one that a feature lacks.</summary>
/// <param name="Name">What the file calls it.</param>
/// <param name="Text">Its value, or null where it has none.</param>
/// <param name="IsJson">Whether the text is a number, a truth value, an array or an object in JSON's syntax.</param>
public readonly record struct FeatureField(string Name, string? Text, bool IsJson = false);
