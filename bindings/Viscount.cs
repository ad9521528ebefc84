// Viscount's C library for Unity, Mono, and any other C# that cannot load a .NET 10 assembly. Copy this file into the
// project, and the shared library beside its other native plug-ins. It is C# 7 with no unsafe code.
// viscount.h gives each call's contract. Queries fill the caller's arrays, and allocate nothing.
using System;
using System.Runtime.InteropServices;
using System.Text;

namespace Viscount.Interop
{
    public enum Status
    {
        Ok, BadArgument, BadHandle, ShortBuffer, Unsupported, BadFile, NoFile, IoError, NoMemory, Cancelled, Forked,
        Internal,
    }

    public enum CountBy { Segments, Objects }

    /// <summary>Whose sight a segment blocks. Left and right are of its direction from A to B, with y up.</summary>
    public enum Blocking { Both, None, Left, Right }

    [StructLayout(LayoutKind.Sequential)]
    public struct Point
    {
        public double X, Y;

        public Point(double x, double y)
        {
            X = x;
            Y = y;
        }
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Segment
    {
        public Point A, B;

        public Segment(double x1, double y1, double x2, double y2)
        {
            A = new Point(x1, y1);
            B = new Point(x2, y2);
        }
    }

    /// <summary>A range, a cone in degrees clockwise from +y, and the eye's height, which is 1.6 m if NaN.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct View
    {
        public static readonly View All = new View(double.PositiveInfinity);

        public double Range, Bearing, Fov, Eye;

        public View(double range, double bearing = 0, double fov = 360, double eye = double.NaN)
        {
            Range = range;
            Bearing = bearing;
            Fov = fov;
            Eye = eye;
        }
    }

    /// <summary>Where a ray touches a segment. The segment is -1 for a miss.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Hit
    {
        public Point At;
        public long Segment;
    }

    /// <summary>The measures of an isovist.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Measures
    {
        public double Area, Perimeter;
        public long CornerCount, TargetCount, IsCut;
    }

    /// <summary>The share of the targets that is seen, and an interval for it.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Estimate
    {
        public double Ratio, Low, High;
    }

    public sealed class ViscountException : Exception
    {
        internal ViscountException(Status status, string message) : base(message) { Status = status; }

        public Status Status { get; }
    }

    /// <summary>Something that the library holds. Things may be disposed of in any order, on any thread.</summary>
    public abstract class Handle : IDisposable
    {
        internal ulong Number;

        internal Handle()
        {
            if (C.viscount_abi() != C.Abi)
            {
                throw new ViscountException(Status.Unsupported, "These bindings are for another version of Viscount.");
            }
        }

        ~Handle() { Free(); }

        public void Dispose()
        {
            Free();
            GC.SuppressFinalize(this);
        }

        /// <summary>Throws for a fault. Keeps the handles of a call from being collected during it.</summary>
        internal void Check(Status status, Handle other = null)
        {
            GC.KeepAlive(this);
            GC.KeepAlive(other);
            if (status != Status.Ok && status != Status.ShortBuffer)
            {
                throw new ViscountException(status, C.Error());
            }
        }

        private void Free()
        {
            if (Number != 0)
            {
                C.viscount_free(Number);
                Number = 0;
            }
        }
    }

    /// <summary>Segments, numbered from 0, which never change.</summary>
    public sealed class Scene : Handle
    {
        /// <summary>Copies the segments, with an object's number and a height for each if those are given.</summary>
        public Scene(Segment[] segments, int[] objects = null, double[] heights = null)
        {
            if ((objects?.Length ?? segments.Length) != segments.Length
                || (heights?.Length ?? segments.Length) != segments.Length)
            {
                throw new ArgumentException("Give one object and one height for each segment.");
            }

            using (Pin first = new Pin(objects), second = new Pin(heights))
            {
                var extras = new C.SceneExtras { Objects = first.Address, Heights = second.Address };
                Check(C.viscount_scene_new(segments, segments.Length, ref extras, out Number));
            }
        }

        /// <summary>Reads a file, with options such as "doors=open".</summary>
        public Scene(string path, params string[] options)
        {
            using (var texts = new Texts(options))
            {
                Check(C.viscount_scene_read(C.Utf8(path), texts.Pointers, options.Length, out Number));
            }
        }

        /// <summary>A copy of the segments.</summary>
        public Segment[] GetSegments()
        {
            long size;
            Check(C.viscount_get(Number, C.Segments, IntPtr.Zero, 0, out size));
            var segments = new Segment[size / (4 * sizeof(double))];
            using (var pin = new Pin(segments))
            {
                Check(C.viscount_get(Number, C.Segments, pin.Address, size, out size));
            }

            return segments;
        }
    }

    /// <summary>What answers queries. Any number of threads may ask at once. A null view has no limits.</summary>
    public abstract class Source : Handle
    {
        internal Source() { }

        /// <summary>The number of targets, with a live scene's movers. No list of them is longer.</summary>
        public int TargetCount
        {
            get
            {
                long count;
                Check(C.viscount_get(Number, C.TargetCount, out count, sizeof(long), IntPtr.Zero));
                return (int)count;
            }
        }

        /// <summary>Builds now what queries would build later, so that no frame has to wait.</summary>
        public void Prepare() => Check(C.viscount_prepare(Number, IntPtr.Zero));

        public int Count(Point observer, View? view = null)
        {
            View limits = view ?? View.All;
            int count;
            Check(C.viscount_count(Number, observer.X, observer.Y, ref limits, out count));
            return count;
        }

        /// <summary>Lists the targets seen, ascending. Returns their number, even if the array holds fewer.</summary>
        public int Visible(Point observer, int[] targets, View? view = null)
        {
            View limits = view ?? View.All;
            int count;
            Check(C.viscount_visible(Number, observer.X, observer.Y, ref limits, targets, targets.Length, out count));
            return count;
        }

        public bool Sees(Point observer, int target)
        {
            int seen;
            Check(C.viscount_sees(Number, observer.X, observer.Y, target, out seen));
            return seen != 0;
        }

        /// <summary>Outlines the region seen. If it has more corners than the array holds, ask again.</summary>
        public Measures Isovist(Point observer, Point[] corners, View? view = null)
        {
            View limits = view ?? View.All;
            Measures measures;
            Check(C.viscount_isovist(
                Number, observer.X, observer.Y, ref limits, corners, corners.Length, IntPtr.Zero, 0, out measures));
            return measures;
        }

        public Hit FirstHit(Point from, Point direction)
        {
            Hit hit;
            Check(C.viscount_first_hits(Number, from.X, from.Y, ref direction, 1, out hit));
            return hit;
        }

        public bool HasLineOfSight(Point from, Point to)
        {
            var line = new Segment { A = from, B = to };
            byte clear;
            Check(C.viscount_lines_of_sight(Number, ref line, 1, IntPtr.Zero, out clear));
            return clear != 0;
        }

        public Estimate Estimate(Point observer, View? view = null)
        {
            View limits = view ?? View.All;
            Estimate estimate;
            Check(C.viscount_estimate(Number, observer.X, observer.Y, ref limits, out estimate));
            return estimate;
        }

        /// <summary>Counts for each observer, with one view for all or one for each. 0 threads is one a core.</summary>
        public void CountAll(Point[] observers, int[] counts, View[] views = null, int threads = 1)
        {
            if (counts.Length < observers.Length)
            {
                throw new ArgumentException("There must be room for a count for each observer.", nameof(counts));
            }

            using (Pin first = new Pin(observers), second = new Pin(views))
            {
                var all = new C.Observers
                {
                    Points = first.Address,
                    Count = observers.Length,
                    Views = second.Address,
                    ViewCount = views?.Length ?? 0,
                };
                var limits = new C.Limits { Threads = threads };
                Check(C.viscount_count_all(Number, ref all, ref limits, counts));
            }
        }
    }

    /// <summary>Exact answers about a scene's segments or objects: the given targets, or all.</summary>
    public sealed class Visibility : Source
    {
        public Visibility(Scene scene, CountBy by = CountBy.Segments, int[] targets = null)
        {
            // A runtime may pass an empty array as a null pointer, which would mean all.
            int[] listed = targets?.Length == 0 ? new int[1] : targets;
            Check(
                C.viscount_visibility_new(
                    scene.Number, by, listed, targets?.Length ?? 0, IntPtr.Zero, 0, IntPtr.Zero, out Number),
                scene);
        }
    }

    /// <summary>Answers about points, such as players, in the scene of another source.</summary>
    public sealed class PointVisibility : Source
    {
        public PointVisibility(Source shared)
        {
            Check(C.viscount_visibility_points(shared.Number, null, 0, null, 0, out Number), shared);
        }

        /// <summary>Replaces the points by the first of an array, with their heights if any are given.</summary>
        public void SetPoints(Point[] points, int count, double[] heights = null)
        {
            if (count > points.Length || count > heights?.Length)
            {
                throw new ArgumentOutOfRangeException(nameof(count));
            }

            Check(C.viscount_points_move(Number, points, count, heights, heights == null ? 0 : count));
        }
    }

    /// <summary>A scene whose segments are switched, and whose movers are replaced, with no rebuild.</summary>
    public sealed class LiveScene : Source
    {
        public LiveScene(Visibility shared)
        {
            Check(C.viscount_live_new(shared.Number, IntPtr.Zero, out Number), shared);
        }

        public void SetBlocking(int segment, Blocking blocking) =>
            Check(C.viscount_live_set_blocking(Number, CountBy.Segments, ref segment, 1, blocking));

        public void SetObjectBlocking(int number, Blocking blocking) =>
            Check(C.viscount_live_set_blocking(Number, CountBy.Objects, ref number, 1, blocking));

        /// <summary>Replaces the movers by the first of an array. Their numbers follow the scene's.</summary>
        public void SetMovers(Segment[] movers, int count)
        {
            if (count > movers.Length)
            {
                throw new ArgumentOutOfRangeException(nameof(count));
            }

            Check(C.viscount_live_set_movers(Number, movers, count));
        }
    }

    /// <summary>Answers that were worked out beforehand.</summary>
    public sealed class SceneIndex : Source
    {
        /// <summary>Builds one, with options such as "kind=lookup".</summary>
        public SceneIndex(Visibility visibility, params string[] options)
        {
            using (var texts = new Texts(options))
            {
                Check(
                    C.viscount_index_build(visibility.Number, texts.Pointers, options.Length, IntPtr.Zero, out Number),
                    visibility);
            }
        }

        /// <summary>Opens a file.</summary>
        public SceneIndex(string path) { Check(C.viscount_index_open(C.Utf8(path), IntPtr.Zero, out Number)); }

        public void Save(string path) => Check(C.viscount_index_save(Number, C.Utf8(path)));
    }

    /// <summary>Holds an array still, or gives a null pointer for none.</summary>
    internal struct Pin : IDisposable
    {
        private GCHandle _handle;

        public Pin(Array array)
        {
            _handle = array == null ? default(GCHandle) : GCHandle.Alloc(array, GCHandleType.Pinned);
        }

        public IntPtr Address => _handle.IsAllocated ? _handle.AddrOfPinnedObject() : IntPtr.Zero;

        public void Dispose()
        {
            if (_handle.IsAllocated)
            {
                _handle.Free();
            }
        }
    }

    /// <summary>Strings as an array of pointers to UTF-8.</summary>
    internal sealed class Texts : IDisposable
    {
        private readonly Pin[] _pins;

        public Texts(string[] texts) { _pins = Array.ConvertAll(Array.ConvertAll(texts, C.Utf8), t => new Pin(t)); }

        public IntPtr[] Pointers => Array.ConvertAll(_pins, pin => pin.Address);

        public void Dispose() => Array.ForEach(_pins, pin => pin.Dispose());
    }

    /// <summary>What is used of viscount.h.</summary>
    internal static class C
    {
        public const int Abi = 1, Segments = 10, TargetCount = 31;

        private const string Library = "viscount";

        public static byte[] Utf8(string text) => text.IndexOf('\0') < 0
            ? Encoding.UTF8.GetBytes(text + '\0')
            : throw new ArgumentException("A path or an option cannot hold a NUL.");

        public static string Error()
        {
            IntPtr message = viscount_error();
            int length = 0;
            while (Marshal.ReadByte(message, length) != 0)
            {
                length++;
            }

            var bytes = new byte[length];
            Marshal.Copy(message, bytes, 0, length);
            return Encoding.UTF8.GetString(bytes);
        }

        [DllImport(Library)] public static extern int viscount_abi();
        [DllImport(Library)] public static extern IntPtr viscount_error();
        [DllImport(Library)] public static extern Status viscount_free(ulong handle);
        [DllImport(Library)] public static extern Status viscount_get(
            ulong handle, int field, IntPtr buffer, long capacity, out long size);
        [DllImport(Library)] public static extern Status viscount_get(
            ulong handle, int field, out long number, long capacity, IntPtr size);
        [DllImport(Library)] public static extern Status viscount_scene_new(
            Segment[] segments, long count, ref SceneExtras extras, out ulong scene);
        [DllImport(Library)] public static extern Status viscount_scene_read(
            byte[] path, IntPtr[] options, long optionCount, out ulong scene);
        [DllImport(Library)] public static extern Status viscount_visibility_new(
            ulong scene, CountBy by, int[] targets, long targetCount, IntPtr options, long optionCount, IntPtr limits,
            out ulong visibility);
        [DllImport(Library)] public static extern Status viscount_prepare(ulong source, IntPtr limits);
        [DllImport(Library)] public static extern Status viscount_live_new(ulong shared, IntPtr limits, out ulong live);
        [DllImport(Library)] public static extern Status viscount_live_set_blocking(
            ulong live, CountBy by, ref int number, long count, Blocking blocking);
        [DllImport(Library)] public static extern Status viscount_live_set_movers(
            ulong live, Segment[] movers, long count);
        [DllImport(Library)] public static extern Status viscount_visibility_points(
            ulong source, Point[] points, long count, double[] heights, long heightCount, out ulong other);
        [DllImport(Library)] public static extern Status viscount_points_move(
            ulong source, Point[] points, long count, double[] heights, long heightCount);
        [DllImport(Library)] public static extern Status viscount_index_build(
            ulong visibility, IntPtr[] options, long optionCount, IntPtr limits, out ulong index);
        [DllImport(Library)] public static extern Status viscount_index_save(ulong index, byte[] path);
        [DllImport(Library)] public static extern Status viscount_index_open(
            byte[] path, IntPtr limits, out ulong index);
        [DllImport(Library)] public static extern Status viscount_count(
            ulong source, double x, double y, ref View view, out int count);
        [DllImport(Library)] public static extern Status viscount_visible(
            ulong source, double x, double y, ref View view, [Out] int[] targets, long capacity, out int count);
        [DllImport(Library)] public static extern Status viscount_sees(
            ulong source, double x, double y, int target, out int seen);
        [DllImport(Library)] public static extern Status viscount_isovist(
            ulong source, double x, double y, ref View view, [Out] Point[] corners, long cornerCapacity, IntPtr targets,
            long targetCapacity, out Measures measures);
        [DllImport(Library)] public static extern Status viscount_first_hits(
            ulong source, double x, double y, ref Point direction, long count, out Hit hit);
        [DllImport(Library)] public static extern Status viscount_lines_of_sight(
            ulong source, ref Segment line, long count, IntPtr heights, out byte clear);
        [DllImport(Library)] public static extern Status viscount_estimate(
            ulong source, double x, double y, ref View view, out Estimate estimate);
        [DllImport(Library)] public static extern Status viscount_count_all(
            ulong source, ref Observers observers, ref Limits limits, [Out] int[] counts);

        [StructLayout(LayoutKind.Sequential)]
        public struct SceneExtras
        {
            public IntPtr Objects;
            public long ObjectCount;
            public IntPtr Names;
            public long NamesSize;
            public IntPtr Heights, Blocking, Crs;
            public long Units;
            public double MetresPerUnit;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct Observers
        {
            public IntPtr Points;
            public long Count;
            public IntPtr Views;
            public long ViewCount;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct Limits
        {
            public long Threads, Memory;
            public ulong Cancel;
        }
    }
}
