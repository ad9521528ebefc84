namespace Viscount.Engines;

/// <summary>A link of the mesh, and a bit for each observer that looks along it.</summary>
internal readonly record struct PacketLink(int Link, int Observers);
