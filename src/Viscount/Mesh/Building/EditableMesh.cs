using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Mesh;

/// <summary>The topology of a triangulation under construction. It knows no coordinates.</summary>
/// <remarks>
/// Half-edges e and e ^ 1 are twins, each with its triangle on its left. An edge keeps its number through
/// every change, and with it its wall label.
/// </remarks>
internal sealed class EditableMesh
{
    /// <summary>The <see cref="Next"/> of a half-edge on the outside of the enclosing triangle.</summary>
    public const int Outside = -1;

    private (int Origin, int Next)[] _halfEdges;
    private int[] _labels;
    private int[] _leaving;

    /// <summary>Starts with the one triangle of vertices 0, 1 and 2.</summary>
    public EditableMesh(int vertexCapacity, int frameLabel)
    {
        _halfEdges = LargeArray.Uninitialized<(int, int)>(6 * vertexCapacity);
        _labels = LargeArray.Uninitialized<int>(3 * vertexCapacity);
        _leaving = LargeArray.Uninitialized<int>(vertexCapacity);
        for (int corner = 0; corner < 3; corner++)
        {
            int e = Add(corner, (corner + 1) % 3);
            (_halfEdges[e + 1].Next, Label(e), _leaving[corner]) = (Outside, frameLabel, e);
        }

        Link(0, 2, 4);
    }

    public int Count { get; private set; }

    public int Origin(int e) => _halfEdges[e].Origin;

    public int Target(int e) => _halfEdges[e ^ 1].Origin;

    public ref int Next(int e) => ref _halfEdges[e].Next;

    public int Previous(int e) => Next(Next(e));

    /// <summary>The vertex of e's triangle that is not on e.</summary>
    public int Apex(int e) => Target(Next(e));

    /// <summary>The next half-edge counter-clockwise out of e's origin.</summary>
    public int Turn(int e) => Previous(e) ^ 1;

    /// <summary>Some half-edge out of a vertex.</summary>
    public ref int Leaving(int vertex) => ref _leaving[vertex];

    public ref int Label(int e) => ref _labels[e >> 1];

    public bool IsWall(int e) => Label(e) != WallLabels.Open;

    public void Reserve(int vertexCapacity)
    {
        if (vertexCapacity > _leaving.Length)
        {
            Array.Resize(ref _halfEdges, 6 * vertexCapacity);
            Array.Resize(ref _labels, 3 * vertexCapacity);
            Array.Resize(ref _leaving, vertexCapacity);
        }
    }

    /// <summary>Makes a triangle of three half-edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Link(int a, int b, int c)
    {
        Debug.Assert(Target(a) == Origin(b) && Target(b) == Origin(c) && Target(c) == Origin(a), "The edges join up.");
        (Next(a), Next(b), Next(c)) = (b, c, a);
    }

    /// <summary>Gives an edge new ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Join(int e, int from, int to)
    {
        (_halfEdges[e].Origin, _halfEdges[e ^ 1].Origin) = (from, to);
        return e;
    }

    /// <summary>Puts a vertex inside e's triangle.</summary>
    public void SplitTriangle(int e, int vertex)
    {
        int f = Next(e), g = Next(f);
        int toE = Add(vertex, Origin(e)), toF = Add(vertex, Origin(f)), toG = Add(vertex, Origin(g));
        Link(toE, e, toF ^ 1);
        Link(toF, f, toG ^ 1);
        Link(toG, g, toE ^ 1);
        _leaving[vertex] = toE;
    }

    /// <summary>Puts a vertex on e. Both parts keep its label.</summary>
    public void SplitEdge(int e, int vertex)
    {
        int twin = e ^ 1, end = Target(e), e1 = Next(e), e2 = Next(e1), t1 = Next(twin), t2 = Next(t1);
        int onward = Add(vertex, end), left = Add(vertex, Origin(e2)), right = Add(vertex, Origin(t2));
        Join(e, Origin(e), vertex);
        Link(e, left, e2);
        Link(onward, e1, left ^ 1);
        Link(twin, t1, right ^ 1);
        Link(onward ^ 1, right, t2);
        (Label(onward), _leaving[vertex], _leaving[end]) = (Label(e), onward, e1);
    }

    /// <summary>Turns e into the other diagonal of its two triangles, ending at what was its apex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Flip(int e)
    {
        Debug.Assert(!IsWall(e), "A wall edge is never flipped.");
        int twin = e ^ 1, e1 = Next(e), e2 = Next(e1), t1 = Next(twin), t2 = Next(t1);
        (_leaving[Origin(e)], _leaving[Origin(twin)]) = (t1, e1);
        Join(e, Origin(t2), Origin(e2));
        Link(e, e2, t1);
        Link(twin, t2, e1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Add(int from, int to)
    {
        Count += 2;
        Label(Count - 2) = WallLabels.Open;
        return Join(Count - 2, from, to);
    }
}
