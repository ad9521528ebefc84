using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>
/// The edge fragments known to end at a point: how many, the end of one, and their lines while there are at most two.
/// </summary>
internal readonly record struct Joint(int Degree, int End, int Line, int OtherLine);

/// <summary>
/// The stretch of one side of a cut that borders a single leaf, directed counter-clockwise about that leaf. The first
/// run on each side starts at the cut's end, and does not store that point.
/// </summary>
internal struct Run
{
    public Corner Start;
    public Joint Joint;
    public Leaf Leaf;

    /// <summary>
    /// The run starts where another line crosses the cut: this is the side of that line that the run lies on, or 0 if
    /// no line made it start there.
    /// </summary>
    public int Ahead;
    public int Next;
}

/// <summary>Linked lists of runs, in one array whose places are reused.</summary>
internal sealed class Runs
{
    public const int None = -1;

    private Run[] _runs = new Run[64];
    private int _used, _free = None;

    public long Bytes => (long)_runs.Length * Unsafe.SizeOf<Run>();

    /// <summary>Valid until the next <see cref="Add"/>.</summary>
    public ref Run this[int run] => ref _runs[run];

    public int Add(in Corner start, int ahead, int next)
    {
        int run = _free == None ? _used++ : _free;
        if (run == _runs.Length)
        {
            Array.Resize(ref _runs, 2 * run);
        }

        _free = _free == None ? None : _runs[run].Next;
        _runs[run] = new() { Start = start, Ahead = ahead, Next = next };
        return run;
    }

    public void Release(int run) => (_runs[run].Next, _free) = (_free, run);

    /// <summary>Reverses the list that starts at a run, and returns its new start.</summary>
    public int Reverse(int run)
    {
        int reversed = None;
        while (run != None)
        {
            int next = _runs[run].Next;
            (_runs[run].Next, reversed, run) = (reversed, run, next);
        }

        return reversed;
    }
}
