using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Dxf;

/// <summary>
/// An entity chosen for reading, with the number of segments or points that it expands to. For an INSERT it also has
/// the chosen parts of the block and any clipping boundary; the size is that before clipping.
/// </summary>
internal sealed record DxfPart(DxfEntity Entity, long Size, DxfContents? Contents = null, DxfClip? Clip = null);

/// <summary>
/// The entities of a block that are chosen for reading. None is empty, so the time to expand a block is proportional to
/// its output.
/// </summary>
internal sealed record DxfContents(DxfVector Base, List<DxfPart> Parts, long Size, int Depth);

/// <summary>
/// Chooses the entities to read and computes their expanded size. That takes time linear in the file, even if nested
/// blocks expand exponentially.
/// </summary>
internal sealed class DxfSelection(TextInput input, DxfDrawing drawing, Content content, string? layer, bool hatches)
{
    /// <summary>The most segments or points that all the INSERTs of a drawing give.</summary>
    public const int MaxExpansion = 10_000_000;

    /// <summary>The deepest nesting of blocks.</summary>
    private const int MaxDepth = 64;

    // A layer's name cannot hold a comma.
    private readonly string[]? _wanted = layer?.Split(',', StringSplitOptions.TrimEntries);
    private readonly SortedSet<string> _layers = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(DxfBlock Block, bool Inherited), DxfContents> _contents = [];
    private readonly HashSet<DxfBlock> _open = [];
    private readonly HashSet<long> _omittedLines = [];
    private readonly SortedSet<string> _hiddenLayers = new(StringComparer.OrdinalIgnoreCase);
    private readonly Omissions _omissions = new();

    /// <summary>For each entity of the drawing, what is read of it, or null.</summary>
    public List<DxfPart?> Choose()
    {
        List<DxfPart?> parts = [];
        long expanded = 0, total = 0;
        foreach (var entity in drawing.Entities)
        {
            var part = Choose(entity, inherited: null);
            parts.Add(part);
            total += part?.Size ?? 0;
            expanded += part?.Contents is null ? 0 : part.Size;
            if (expanded > MaxExpansion)
            {
                throw TooLarge(entity);
            }

            if (total > Scene.MaxSegments)
            {
                throw input.Error(entity.Place, Shape.TooManySegments);
            }
        }

        if (_wanted?.FirstOrDefault(name => !_layers.Contains(name)) is { } unknown)
        {
            string remedy = _layers.Count == 0 ? "the drawing is empty" : $"choose from {Messages.List(_layers)}";
            throw input.Error(null, $"nothing is drawn on a layer called {Messages.Quote(unknown)}; {remedy}");
        }

        return parts;
    }

    /// <summary>Says what has been left out.</summary>
    public void Warn()
    {
        _omissions.Warn(input);
        if (_hiddenLayers.Count > 0)
        {
            input.Warn(
                $"skipped what is frozen or switched off ({Messages.List(_hiddenLayers)}); name such layers with "
                    + "--layer to read them");
        }
    }

    /// <summary>
    /// <paramref name="inherited"/> says whether the layer of the enclosing INSERT is wanted, and is null outside
    /// blocks.
    /// </summary>
    private DxfPart? Choose(DxfEntity entity, bool? inherited)
    {
        bool wanted = inherited.GetValueOrDefault();
        if (inherited is null || entity.Layer != DxfEntity.InheritedLayer)
        {
            _layers.Add(entity.Layer);
            bool frozen = drawing.FrozenLayers.Contains(entity.Layer);
            wanted = _wanted?.Contains(entity.Layer, StringComparer.OrdinalIgnoreCase)
                ?? !(frozen || drawing.LayersSwitchedOff.Contains(entity.Layer));

            // A frozen INSERT hides its whole block. One that is switched off hides only what takes its layer.
            bool hidesBlock = frozen && !wanted && entity.Figure is DxfInsert;
            if (hidesBlock || (!wanted && _wanted is null))
            {
                _hiddenLayers.Add(entity.Layer);
            }

            if (hidesBlock)
            {
                return null;
            }
        }

        return entity.Figure switch
        {
            DxfInsert insert => Choose(entity, insert, wanted),
            _ when !wanted => null,
            DxfOmitted omitted => Omit(entity, omitted.Kind),
            DxfPoint when content == Content.Observers => new(entity, 1),
            _ when content == Content.Observers => Omit(entity, entity.Type),
            _ when entity.Type == "HATCH" && !hatches => Omit(entity, "HATCH without --hatches"),
            DxfDamaged damaged => throw damaged.Error,
            DxfCurve { Segments: > 0 and long segments } => new(entity, segments),
            _ => Omit(entity, entity.Type),
        };
    }

    private DxfPart? Choose(DxfEntity entity, DxfInsert insert, bool wanted)
    {
        if (!drawing.Blocks.TryGetValue(insert.Block, out var block) || block is { IsExternal: true, Entities: [] })
        {
            return Omit(entity, block is null ? "INSERT of an undefined block" : "INSERT of another file");
        }

        if (!_contents.TryGetValue((block, wanted), out var contents))
        {
            if (!_open.Add(block))
            {
                throw input.Error(
                    entity.Place,
                    $"the block {Messages.Quote(insert.Block)} contains itself; repair the drawing and export "
                        + "it again");
            }

            List<DxfPart> parts = _open.Count > MaxDepth
                ? throw TooDeep(entity)
                : [.. block.Entities.Select(inner => Choose(inner, wanted)).OfType<DxfPart>()];
            _open.Remove(block);
            contents = new(
                block.Base,
                parts,
                parts.Sum(part => part.Size),
                1 + parts.Select(part => part.Contents?.Depth ?? 0).DefaultIfEmpty().Max());
            _contents[(block, wanted)] = contents;
        }

        return contents.Depth > MaxDepth ? throw TooDeep(entity)
            : (double)contents.Size * insert.Copies > MaxExpansion ? throw TooLarge(entity)
            : contents.Size == 0 ? null
            : new(entity, contents.Size * insert.Copies, contents, ClipOf(entity, insert));
    }

    private DxfClip? ClipOf(DxfEntity entity, DxfInsert insert)
    {
        try
        {
            return drawing.ClipOf(insert);
        }
        catch (FormatException e)
        {
            throw input.Error(entity.Place, $"it {e.Message}; clip it again or export the drawing again");
        }
    }

    /// <summary>An entity in a block counts once, however often the block is placed.</summary>
    private DxfPart? Omit(DxfEntity entity, string kind)
    {
        if (_omittedLines.Add(entity.Line))
        {
            _omissions.Add(kind);
        }

        return null;
    }

    private InputException TooDeep(DxfEntity entity) =>
        input.Error(
            entity.Place,
            $"blocks nest deeper than the limit of {MaxDepth}; explode some and export the drawing again");

    private InputException TooLarge(DxfEntity entity) =>
        input.Error(
            entity.Place,
            $"blocks expand past the limit of {MaxExpansion} {(content == Content.Scene ? "segments" : "points")}; "
                + "choose a layer, or export part of the drawing");
}
