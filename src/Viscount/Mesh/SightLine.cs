namespace Viscount.Mesh;

/// <summary>
/// The walls that meet a line at one of its vertices, as an observer on the line behind that vertex finds them. A label
/// is <see cref="WallLabels.Open"/> where there is no wall.
/// </summary>
/// <param name="LeftWall">The wall on the left that faces the observer.</param>
/// <param name="RightWall">The same on the right.</param>
/// <param name="Ahead">
/// The half-edge, with the vertex as apex, whose triangle the line goes on through, or along the clockwise side of.
/// </param>
/// <param name="Behind">The same, back towards the observer.</param>
internal readonly record struct Junction(int LeftWall, int RightWall, int Ahead, int Behind);

/// <summary>The line from one vertex of a mesh through another, and what meets it.</summary>
internal readonly struct SightLine(Triangulation mesh, int from, int to) : ILine
{
    /// <summary>The same line, heading the other way.</summary>
    public SightLine Reversed => new(mesh, to, from);

    public int Side(int vertex) => vertex == from || vertex == to ? 0 : mesh.Vertices.Orient(from, to, vertex);

    /// <summary>What meets the line at a half-edge's apex, which must be on it.</summary>
    public Junction At(int halfEdge)
    {
        // Clockwise from ahead come the edges on the right, the direction back, then the edges on the left.
        while (SideOfApex(Triangulation.Previous(halfEdge)) <= 0 || SideOfApex(Triangulation.Next(halfEdge)) > 0)
        {
            halfEdge = mesh.Turn(halfEdge);
        }

        var junction = new Junction(WallLabels.Open, WallLabels.Open, halfEdge, -1);
        int before = 1;
        do
        {
            int side = SideOfApex(Triangulation.Next(halfEdge)), wall = WallOf(halfEdge);
            junction = new(
                side > 0 && junction.LeftWall == WallLabels.Open ? wall : junction.LeftWall,
                side < 0 && wall != WallLabels.Open ? wall : junction.RightWall,
                junction.Ahead,
                before < 0 && side >= 0 ? halfEdge : junction.Behind);
            before = side;
        }
        while ((halfEdge = mesh.Turn(halfEdge)) != junction.Ahead);
        return junction;
    }

    /// <summary>The wall that runs along the line from a junction's half-edge ahead or behind, if any.</summary>
    public int WallAlong(int halfEdge) =>
        SideOfApex(Triangulation.Next(halfEdge)) == 0 ? WallOf(halfEdge) : WallLabels.Open;

    /// <summary>Goes from a junction, by the half-edge ahead of it, to the next vertex or wall.</summary>
    public Stop Follow(int halfEdge) => SideOfApex(Triangulation.Next(halfEdge)) == 0
        ? LineWalk.StopAt(mesh, Triangulation.Next(halfEdge))
        : LineWalk.Follow(mesh, this, Window.Opposite(mesh, halfEdge));

    private int WallOf(int halfEdge) =>
        mesh.HalfEdges[halfEdge].Left is < 0 and int link ? mesh.Sides[~link].Label : WallLabels.Open;

    private int SideOfApex(int halfEdge) => Side(mesh.HalfEdges[halfEdge].Apex);
}
