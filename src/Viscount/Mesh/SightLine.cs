namespace Viscount.Mesh;

/// <summary>
/// Where a walk along a line stops: at a way's apex, or else at a wall with this label, between two vertices.
/// </summary>
internal readonly record struct Stop(int HalfEdge, int Wall, int Right, int Left);

/// <summary>
/// What meets a line at one of its vertices, for an observer behind that vertex. Labels are open where there is no
/// wall.
/// </summary>
/// <param name="LeftWall">The wall on the left that faces the observer.</param>
/// <param name="RightWall">The same on the right.</param>
/// <param name="Ahead">The way whose triangle, or whose edge on its clockwise side, the line goes on through.</param>
/// <param name="Behind">The same, back towards the observer.</param>
internal readonly record struct Junction(int LeftWall, int RightWall, int Ahead, int Behind);

/// <summary>Walks a mesh along the line from one vertex through another.</summary>
internal readonly struct SightLine(Triangulation mesh, int from, int to)
{
    /// <summary>What meets the line at a way's apex, which is on it.</summary>
    public Junction At(int halfEdge)
    {
        // Clockwise from ahead come the spokes on the right, the way back, then the spokes on the left.
        while (Side(Triangulation.Previous(halfEdge)) <= 0 || Side(Triangulation.Next(halfEdge)) > 0)
        {
            halfEdge = mesh.Turn(halfEdge);
        }

        var junction = new Junction(WallLabels.Open, WallLabels.Open, halfEdge, -1);
        int before = 1;
        do
        {
            int side = Side(Triangulation.Next(halfEdge)), wall = WallOf(halfEdge);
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

    /// <summary>The wall that runs along the line from a junction's way ahead or behind, if any.</summary>
    public int WallAlong(int halfEdge) => Side(Triangulation.Next(halfEdge)) == 0 ? WallOf(halfEdge) : WallLabels.Open;

    /// <summary>
    /// Goes from a junction's way to the next vertex or wall; the direction is +1 ahead and −1 behind.
    /// </summary>
    public Stop Follow(int halfEdge, int direction)
    {
        int right = Triangulation.Next(halfEdge), left = Triangulation.Previous(halfEdge), link = mesh.Exit(halfEdge);
        if (Side(right) == 0)
        {
            return Reach(right);
        }

        (right, left) = (mesh.HalfEdges[right].Apex, mesh.HalfEdges[left].Apex);
        while (link >= 0)
        {
            int side = direction * Side(link);
            if (side == 0)
            {
                return Reach(link);
            }

            var ahead = mesh.HalfEdges[link];
            (link, right, left) = side > 0 ? (ahead.Right, right, ahead.Apex) : (ahead.Left, ahead.Apex, left);
        }

        return new(-1, mesh.Sides[~link].Label, right, left);
    }

    // A corner of the frame is infinity, like its sides.
    private Stop Reach(int halfEdge) => mesh.HalfEdges[halfEdge].Apex is < VertexTable.Corners and int corner
        ? new(-1, mesh.Labels.Frame, corner, (corner + 1) % VertexTable.Corners)
        : new(halfEdge, WallLabels.Open, -1, -1);

    private int WallOf(int halfEdge) =>
        mesh.HalfEdges[halfEdge].Left is < 0 and int link ? mesh.Sides[~link].Label : WallLabels.Open;

    private int Side(int halfEdge) =>
        mesh.HalfEdges[halfEdge].Apex is var vertex && (vertex == from || vertex == to)
            ? 0
            : mesh.Vertices.Orient(from, to, vertex);
}
