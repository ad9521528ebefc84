using Viscount.IO;

namespace Viscount.Native;

/// <summary>A scene, and what reading it had to say.</summary>
internal sealed class HeldScene(Scene scene, IEnumerable<string> warnings) : IHasFields
{
    private readonly List<string> _cautioned = [];
    private Cautions? _cautions;

    public Scene Scene => scene;

    public static HeldScene Of(ulong handle) => Handles.Get<HeldScene>(handle, "a scene");

    /// <summary>The warnings about a question that have not been given for this scene before.</summary>
    public string[] Caution(ReadOnlySpan<Point> observers, ReadOnlySpan<View> views, Traits question)
    {
        lock (_cautioned)
        {
            _cautioned.Clear();
            _cautions ??= new(scene, new() { Warning = _cautioned.Add, OptionStyle = OptionStyle.Keywords });
            var traits = Traits.None;
            foreach (var view in views)
            {
                traits |= view.Traits;
            }

            _cautions.CheckQuestion(question);
            _cautions.CheckViews(views, traits.HasFlag(Traits.Range));
            _cautions.CheckPlaces(observers, i => $"observer {i}");
            return [.. _cautioned];
        }
    }

    public bool Write(Field field, FieldWriter writer) => field switch
    {
        Field.Segments => writer.Span(scene.Segments),
        Field.Objects => writer.Each(Enumerable.Range(0, scene.Segments.Length).Select(scene.ObjectOf)),
        Field.ObjectCount => writer.Number(scene.ObjectCount),
        Field.Names => writer.Text(Enumerable.Range(0, scene.ObjectCount).Select(scene.ObjectName)),
        Field.Heights => writer.Span(scene.Heights),
        Field.EndHeights => writer.Span(scene.HasSlopingTops ? scene.EndHeights : []),
        Field.Ground => writer.Number(scene.Ground is null ? 0 : scene.Ground.Terrain is null ? 1 : 2),
        Field.Blocking => writer.Span(scene.Blocking.IsEmpty ? new Blocking[scene.Segments.Length] : scene.Blocking),
        Field.Crs => scene.CoordinateSystem is null || writer.Text(scene.CoordinateSystem),
        Field.Units => writer.Number((long)scene.Units),
        Field.MetresPerUnit => writer.Span(scene.MetresPerUnit ?? 0),
        Field.Bounds => writer.Span(scene.Bounds),
        Field.MainBounds => writer.Span(scene.MainBounds),
        Field.Warnings => writer.Text(warnings),
        _ => false,
    };
}
