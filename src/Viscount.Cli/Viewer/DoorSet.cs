using System.Text.RegularExpressions;
using Viscount.IO;

namespace Viscount.Cli.Viewer;

/// <summary>A scene's doors, and which of them are open. Immutable.</summary>
/// <remarks>
/// A Universal VTT map is read without its open doors. So that segments keep the numbers which the other commands give
/// them, the scene as it was read is used until one of those doors is closed.
/// </remarks>
internal sealed partial record DoorSet
{
    private readonly Scene _read, _whole;

    /// <summary>For each segment of the whole scene, its number in the scene as it was read, or −1.</summary>
    private readonly int[] _numbers;

    private DoorSet(Scene read, Scene whole, Func<int, string?> doorName)
    {
        (_read, _whole, _numbers) = (read, whole, new int[whole.Segments.Length]);
        var names = read.Segments.Length < whole.Segments.Length ? NamesIn(read) : null;
        for (int s = 0, next = 0; s < _numbers.Length; s++)
        {
            _numbers[s] = names?.Contains(whole.ObjectName(whole.ObjectOf(s))) == false ? -1 : next++;
        }

        All =
        [
            .. from segment in Enumerable.Range(0, _numbers.Length)
               group segment by whole.ObjectOf(segment) into walls
               let name = doorName(walls.First())
               where name is not null
               select new Door(name, [.. walls], walls.All(s => AsRead(s) == Blocking.None)),
        ];
    }

    public IReadOnlyList<Door> All { get; private init; }

    [GeneratedRegex("(?<![a-z])doors?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex DoorLayer { get; }

    /// <summary>
    /// Reads a scene's file again to find its doors: in a game map whatever --doors changes, and in a drawing whatever
    /// is on a layer such as A-DOOR. Null for other files, and for a pipe.
    /// </summary>
    public static DoorSet? Find(Scene scene, Stream file, ReadOptions options)
    {
        Scene Read(ReadOptions changed)
        {
            file.Position = 0;
            return SceneFile.Read(file, changed with { Warning = null });
        }

        if (!file.CanSeek)
        {
            return null;
        }

        file.Position = 0;
        if (InputFile.IsIndex(ref file, options))
        {
            return null;
        }

        if (scene.YGrowsDown)
        {
            var (closed, open) =
                (Read(options with { Doors = Doors.Closed }), Read(options with { Doors = Doors.Open }));
            var kept = open.Segments.Length < closed.Segments.Length ? NamesIn(open) : null;
            string Name(int s) => closed.ObjectName(closed.ObjectOf(s));
            bool IsDoor(int s) => kept is null ? BlockingOf(open, s) != BlockingOf(closed, s) : !kept.Contains(Name(s));
            return Checked(scene, closed, s => !IsDoor(s) ? null : kept is null ? Name(s) : $"door {Name(s)}");
        }

        if (options.Format != FileFormat.Dxf)
        {
            return null;
        }

        var layered = Read(options with { IdField = "layer" });
        string Layer(int s) => layered.ObjectName(layered.ObjectOf(s));
        return layered.Segments.Length != scene.Segments.Length ? null
            : Checked(scene, scene, s => DoorLayer.IsMatch(Layer(s)) ? $"{Layer(s)} {scene.ObjectOf(s)}" : null);
    }

    public IEnumerable<Segment> WallsOf(Door door) => door.Segments.Select(s => _whole.Segments[s]);

    public DoorSet With(int number, bool isOpen) =>
        this with { All = [.. All.Select((door, i) => i == number ? door with { IsOpen = isOpen } : door)] };

    /// <summary>The scene with the doors as they stand.</summary>
    public Scene ToScene()
    {
        Blocking[] blocking = [.. Enumerable.Range(0, _numbers.Length).Select(AsRead)];
        foreach (var door in All)
        {
            foreach (int s in door.Segments)
            {
                blocking[s] = door.IsOpen ? Blocking.None
                    : blocking[s] != Blocking.None ? blocking[s]
                    : BlockingOf(_whole, s) != Blocking.None ? BlockingOf(_whole, s)
                    : Blocking.Both;
            }
        }

        return All.Any(door => !door.IsOpen && _numbers[door.Segments[0]] < 0)
            ? _whole.WithBlocking(blocking)
            : _read.WithBlocking(blocking.Where((_, s) => _numbers[s] >= 0));
    }

    /// <summary>Null where the two scenes differ by more than their doors, as snapping can make them.</summary>
    private static DoorSet? Checked(Scene read, Scene whole, Func<int, string?> doorName) =>
        new DoorSet(read, whole, doorName) is { All.Count: > 0 } doors
            && doors._numbers.Count(number => number >= 0) == read.Segments.Length ? doors : null;

    private static HashSet<string> NamesIn(Scene scene) =>
        [.. Enumerable.Range(0, scene.ObjectCount).Select(scene.ObjectName)];

    private static Blocking BlockingOf(Scene scene, int segment) =>
        segment < scene.Blocking.Length ? scene.Blocking[segment] : Blocking.Both;

    private Blocking AsRead(int segment) =>
        _numbers[segment] < 0 ? Blocking.None : BlockingOf(_read, _numbers[segment]);

    /// <summary>A door, with its segments' numbers in the whole scene.</summary>
    internal sealed record Door(string Name, int[] Segments, bool IsOpen);
}
