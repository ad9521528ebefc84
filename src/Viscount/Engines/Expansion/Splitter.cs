using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Viscount.Mesh;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// Takes a whole front through one triangle each. Every width of vector gives the same windows and hits.
/// </summary>
internal abstract unsafe class Splitter
{
    private Column<Point> _sights;
    private Column<long> _onward;
    private Column<int> _hitLinks;
    private Column<int> _hitOwners;

    /// <summary>For each window, dx and dy from its observer to its apex.</summary>
    protected double* Sights => (double*)_sights.First;

    /// <summary>For each window, the links to the right and to the left of its apex.</summary>
    protected int* Onward => (int*)_onward.First;

    protected int* HitLinks => _hitLinks.First;

    protected int* HitOwners => _hitOwners.First;

    /// <summary>The quickest that the processor has, with vectors of at most some bits.</summary>
    public static Splitter Create(int maxBits) =>
        maxBits >= 512 && Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? new Splitter512()
        : maxBits >= 256 && Avx2.IsSupported ? new Splitter256()
        : new ScalarSplitter();

    /// <summary>
    /// Fills the next front, and marks the walls that are met. A window with a near tie, or with its apex within the
    /// safe distance, is dropped, and its observer's bit is set in the result.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Step(
        Triangulation mesh, Wavefront front, Wavefront next, Point[] observers, double safeDistance, Tally tally)
    {
        next.Reserve(2 * front.Count);
        if (_sights.Length < front.Count + Wavefront.Overhang)
        {
            Grow(2 * (front.Count + Wavefront.Overhang));
        }

        Fetch(mesh, front, observers);
        int unsure = Split(front, next, safeDistance, out int hits);
        tally.MarkWalls(mesh, new ReadOnlySpan<int>(HitLinks, hits), new ReadOnlySpan<int>(HitOwners, hits));
        return unsure;
    }

    /// <summary>Cuts each window at its apex. A child goes on as a window, or is a hit if it meets a wall.</summary>
    protected abstract int Split(Wavefront from, Wavefront to, double safeDistance, out int hitCount);

    /// <summary>
    /// Loads each window's apex and onward links. The loads are independent, so their cache misses overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fetch(Triangulation mesh, Wavefront front, Point[] observers)
    {
        nint count = front.Count;
        int* links = front.Links, owners = front.Owners;
        Point* sights = _sights.First;
        long* onward = _onward.First;
        fixed (HalfEdge* halfEdges = mesh.HalfEdges)
        fixed (Point* points = mesh.Vertices.Points, eyes = observers)
        {
            if (Sse.IsSupported && mesh.IsLarge)
            {
                // Triangles are in spatial order, so the lines beside a way hold the next few steps.
                for (nint i = 0; i < count; i++)
                {
                    Sse.Prefetch1((byte*)(halfEdges + (uint)links[i]) - 32);
                    Sse.Prefetch1((byte*)(halfEdges + (uint)links[i]) + 32);
                }

                for (nint i = 0; i < count; i++)
                {
                    Sse.Prefetch1(points + (uint)halfEdges[(uint)links[i]].Apex);
                }
            }

            for (nint i = 0; i < count; i++)
            {
                HalfEdge* halfEdge = halfEdges + (uint)links[i];
                onward[i] = Unsafe.ReadUnaligned<long>((int*)halfEdge + 1);
                (Vector128.Load((double*)(points + (uint)halfEdge->Apex))
                    - Vector128.Load((double*)(eyes + (uint)owners[i]))).Store((double*)(sights + i));
            }
        }
    }

    private void Grow(int rows)
    {
        _onward.Grow(rows);
        _hitLinks.Grow(2 * rows);
        _hitOwners.Grow(2 * rows);
        _sights.Grow(rows);
    }
}
