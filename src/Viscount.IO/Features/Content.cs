namespace Viscount.IO.Features;

/// <summary>What a file is read for.</summary>
internal enum Content
{
    Scene,
    Observers,
    Routes,
}
