using System.Globalization;
using Viscount.IO.Features;
using Viscount.IO.Json;
using Viscount.IO.Osm;
using Viscount.IO.Repair;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>Turns features into a scene: numbers the segments, and forms and names the objects.</summary>
internal sealed class SceneBuilder(
    Source input, FeatureReader reader, SceneHeights? heights, SceneFeatures? features, Bounds? clip)
{
    private readonly ChunkedList<Segment> _segments = new();
    private readonly ChunkedList<int> _objects = new();
    private readonly ChunkedList<string> _names = new();
    private readonly Dictionary<string, int> _numberOfName = [];
    private readonly Dictionary<int, Blocking> _switched = [];
    private readonly Tally _skipped = new();
    private readonly Tally _unnamed = new();

    // While each segment is an object named by its number, objects and names are not stored.
    private bool _hasObjects;

    /// <summary>
    /// The scene in the rest of a stream, with its units settled and, if asked, heights and snapping.
    /// </summary>
    public static Scene Read(Stream stream, Source input, ReadOptions? options)
    {
        if (SceneGround.ReadAlone(ref stream, input, options ?? new()) is { } terrainAlone)
        {
            return terrainAlone;
        }

        using var reader = Readers.Open(stream, Content.Scene, options);
        if (options?.LevelOfDetail is not null && reader is not CityJsonReader)
        {
            input.Warn("only CityJSON has levels of detail, so --lod changes nothing");
        }
        if (options is { Doors: not Doors.AsSaved } && reader is not (VttReader or FoundryReader))
        {
            input.Warn("only a Foundry scene or a Universal VTT map has doors, so none is opened or closed");
        }

        if (options is { SolidCanopies: true } && reader is not OsmReader)
        {
            input.Warn("only OpenStreetMap's data has canopies, so --canopies solid changes nothing");
        }

        var heights = SceneHeights.For(input, reader, options);
        var (clip, isGathered) = (options?.Clip, reader is { GroupsByName: true, IdField: not null });
        var scene = Build(input, reader, heights, options?.Features, isGathered ? null : clip);
        scene = SceneUnits.Apply(scene, reader, input, options);
        scene = SceneGround.Apply(heights?.Apply(scene) ?? scene, input, options ?? new(), reader, heights?.HasZ());
        scene = isGathered && clip is { } box ? Clipping.Apply(scene, box, options!.Features) : scene;
        if (clip is not null && scene.Segments.IsEmpty)
        {
            input.Warn("nothing touches the box of --clip; give it in the scene's own coordinates, x first");
        }

        if (scene.HasOneWayWalls && options is { OneWay: not Doors.AsSaved })
        {
            var instead = options.OneWay == Doors.Open ? Blocking.None : Blocking.Both;
            scene = scene.WithBlocking(scene.BlockingArray!.Select(own => own > Blocking.None ? instead : own));
        }

        if (options?.SnapLength is not { Value: > 0 } snap)
        {
            return scene;
        }

        double reach = snap.In(scene) ?? throw input.Error(null, LengthUnits.NotConverted($"--snap {snap}"));
        return Snapper.Snap(scene, reach, input.Name, options.Warning);
    }

    private static Scene Build(
        Source input, FeatureReader reader, SceneHeights? heights, SceneFeatures? features, Bounds? clip)
    {
        reader.KeepsFields |= features is not null;
        var builder = new SceneBuilder(input, reader, heights, features, clip);
        while (reader.Next())
        {
            builder.AddFeature();
        }

        return builder.Finish();
    }

    private static string NameOf(long position) => position.ToString(CultureInfo.InvariantCulture);

    private void AddFeature()
    {
        var segments = reader.Shape.Segments;
        if (segments.Count == 0)
        {
            _skipped.Add(reader);
            return;
        }

        if (clip is { } box && !Clipping.Touch(reader.Pieces.Count > 0 ? reader.Footprint.Segments : segments, box))
        {
            return;
        }

        if (segments.Count > Scene.MaxSegments - _segments.Count)
        {
            throw input.Error(reader.Place, Shape.TooManySegments);
        }

        bool isNamed = reader.IdField is not null || reader.Name is not null;
        if (!_hasObjects && (segments.Count > 1 || reader.Position != _segments.Count || isNamed))
        {
            _hasObjects = true;
            for (int i = 0; i < _segments.Count; i++)
            {
                _objects.Add(i);
                _names.Add(NameOf(i));
            }
        }

        heights?.Add();
        int number = _hasObjects ? ObjectNumber() : _segments.Count;
        features?.Add(number, reader);
        int start = _segments.Count;
        foreach (var (count, _, blocking) in reader.Pieces)
        {
            Switch(start, count, blocking);
            start += count;
        }

        Switch(start, _segments.Count + segments.Count - start, reader.Blocking);
        foreach (var segment in segments)
        {
            _segments.Add(segment);
            if (_hasObjects)
            {
                _objects.Add(number);
            }
        }
    }

    private void Switch(int first, int count, Blocking blocking)
    {
        for (int i = 0; blocking != Blocking.Both && i < count; i++)
        {
            _switched[first + i] = blocking;
        }
    }

    private int ObjectNumber()
    {
        string? name = string.IsNullOrWhiteSpace(reader.Name) ? null : reader.Name;
        if (name is null && reader.IdField is not null)
        {
            _unnamed.Add(reader);
        }

        if (name is not null && reader.GroupsByName && !_numberOfName.TryAdd(name, _names.Count))
        {
            return _numberOfName[name];
        }

        _names.Add(name ?? NameOf(reader.Position));
        return _names.Count - 1;
    }

    private Scene Finish()
    {
        if (_unnamed.Count > 0)
        {
            string field = Messages.Quote(reader.IdField!);
            if (_unnamed.Count == _names.Count && !reader.GroupsByName)
            {
                string remedy = reader.Fields.Count == 0
                    ? "leave the objects named by position"
                    : $"choose a field such as {Messages.List(reader.Fields)}";
                throw input.Error(null, $"no feature has a value for {field}; {remedy}");
            }

            input.Warn($"used the position as the name of {_unnamed.Describe($"with no {field}")}");
        }

        if (_skipped.Count > 0)
        {
            input.Warn($"skipped {_skipped.Describe("with no lines")}");
        }
        else if (_segments.Count == 0 && clip is null)
        {
            input.Warn("the scene has no segments");
        }

        var scene = new Scene(
            _segments.ToArray(), _hasObjects ? _objects.ToArray() : null, _hasObjects ? _names.ToArray() : null)
        {
            YGrowsDown = reader.YGrowsDown,
        };
        return _switched.Count == 0
            ? scene
            : scene.WithBlocking(
                Enumerable.Range(0, scene.Segments.Length).Select(i => _switched.GetValueOrDefault(i)));
    }
}
