using System.Globalization;
using Viscount.IO.Text;

namespace Viscount.IO.Dxf;

/// <summary>One entity of a drawing or of a block.</summary>
internal sealed record DxfEntity(string Type, long Line, string? Handle, string Layer, DxfFigure Figure)
{
    /// <summary>In a block, an entity on this layer takes the layer of the INSERT.</summary>
    public const string InheritedLayer = "0";

    public string Place => $"the {Type} at line {Line}";
}

/// <summary>
/// A block: entities that an INSERT places relative to the base point. An external block's entities are in another
/// file.
/// </summary>
internal sealed record DxfBlock(DxfVector Base, bool IsExternal, List<DxfEntity> Entities);

/// <summary>The entities and blocks of a DXF file, with nothing expanded.</summary>
internal sealed class DxfDrawing
{
    public const string CutOff = "the drawing stops before its end; the file is cut off, so copy or export it again";

    private const int External = 4, Frozen = 1;

    private readonly DxfGroups _groups;
    private readonly DxfRecord _record;

    /// <summary>For the handle of a dictionary or a filter, the next handle on the way to a boundary.</summary>
    private readonly Dictionary<string, string> _links = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Each SPATIAL_FILTER that is switched on, and each record of an inverted boundary, by handle.</summary>
    private readonly Dictionary<string, DxfNumbers> _boundaries = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<DxfNumbers, DxfClip> _clips = [];

    public DxfDrawing(TextInput input)
    {
        _groups = new(input);
        _record = new(input, _groups);
        bool hasEntities = false;
        for (_groups.Next(); _groups.Code != DxfGroups.End && !_groups.Is(0, "EOF"u8); _groups.Next())
        {
            if (_groups.Is(0, "SECTION"u8))
            {
                _groups.Next();
                hasEntities |= _groups.Is(2, "ENTITIES"u8);
                ReadSection();
            }
        }

        if (!hasEntities)
        {
            throw input.Error(null, "there is no ENTITIES section; export the drawing again as ASCII DXF");
        }
    }

    public List<DxfEntity> Entities { get; } = [];

    /// <summary>The metres in the drawing's unit, or null if it states none.</summary>
    public double? MetresPerUnit { get; private set; }

    public Dictionary<string, DxfBlock> Blocks { get; } = new(StringComparer.OrdinalIgnoreCase);

    public HashSet<string> FrozenLayers { get; } = new(StringComparer.OrdinalIgnoreCase);

    public HashSet<string> LayersSwitchedOff { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// An INSERT's clipping boundary, or null. Its dictionary holds another, which holds the filter. The filter's own
    /// dictionary may hold an inverted boundary.
    /// </summary>
    /// <exception cref="FormatException">With the cause.</exception>
    public DxfClip? ClipOf(DxfInsert insert)
    {
        string? Next(string? handle) => handle is null ? null : _links.GetValueOrDefault(handle);
        DxfNumbers? Boundary(string? handle) => handle is null ? null : _boundaries.GetValueOrDefault(handle);
        string? handle = Next(Next(insert.Dictionary));
        return Boundary(handle) is not { } filter ? null
            : _clips.TryGetValue(filter, out var clip) ? clip
            : _clips[filter] = new(filter, Boundary(Next(Next(handle))));
    }

    /// <summary>The metres in a unit of <c>$INSUNITS</c>, leaving out the astronomical ones.</summary>
    private static double? Metres(int code) => code switch
    {
        1 => 0.0254,
        2 => 0.3048,
        3 => 1609.344,
        4 => 1e-3,
        5 => 1e-2,
        6 => 1,
        7 => 1e3,
        8 => 0.0254e-6,
        9 => 0.0254e-3,
        10 => 0.9144,
        11 => 1e-10,
        12 => 1e-9,
        13 => 1e-6,
        14 => 0.1,
        15 => 10,
        16 => 100,

        // The US survey foot, inch, yard and mile.
        21 => 1200.0 / 3937,
        22 => 100.0 / 3937,
        23 => 3600.0 / 3937,
        24 => 6_336_000.0 / 3937,
        _ => null,
    };

    private void ReadSection()
    {
        if (_groups.Is(2, "ENTITIES"u8) || _groups.Is(2, "BLOCKS"u8))
        {
            ReadEntities(_groups.Is(2, "ENTITIES"u8) ? Entities : null);
            return;
        }

        while (!_groups.Is(0, "ENDSEC"u8))
        {
            if (ReadLayerOrClip())
            {
                continue;
            }

            bool isVersion = _groups.Is(9, "$ACADVER"u8), isCodePage = _groups.Is(9, "$DWGCODEPAGE"u8);
            bool isUnit = _groups.Is(9, "$INSUNITS"u8);
            _groups.Next();
            if (_groups.Code == DxfGroups.End)
            {
                throw _groups.Error(CutOff);
            }

            if (isVersion)
            {
                _groups.UseVersion();
            }
            else if (isCodePage)
            {
                _groups.UseCodePage();
            }
            else if (isUnit && int.TryParse(_groups.Text(), CultureInfo.InvariantCulture, out int code))
            {
                MetresPerUnit = Metres(code);
            }
        }
    }

    /// <summary>Reads the record at the current group if it bears on what is shown, and otherwise stays.</summary>
    private bool ReadLayerOrClip()
    {
        if (_groups.Is(0, "LAYER"u8))
        {
            _record.Read();
            var hidden = (_record.Flags & Frozen) != 0 ? FrozenLayers
                : _record.Numbers.Number(62, 0) < 0 ? LayersSwitchedOff
                : null;
            hidden?.Add(_record.Name);
        }
        else if (_groups.Is(0, "SPATIAL_FILTER"u8))
        {
            _record.Read();
            if (_record.Handle is { } handle && _record.Numbers.Number(71, 1) != 0)
            {
                (_boundaries[handle], _links[handle]) = (_record.KeepNumbers(), _record.Dictionary ?? "");
            }
        }
        else if (_groups.Is(0, "DICTIONARY"u8) || _groups.Is(0, "XRECORD"u8))
        {
            ReadLinkOrInversion();
        }
        else
        {
            return false;
        }

        return true;
    }

    private void ReadLinkOrInversion()
    {
        string? handle = null;
        bool isLink = false, isInversion = false;
        List<(int, double)> inversion = [];
        for (_groups.Next(); _groups.InRecord; _groups.Next())
        {
            switch (_groups.Code)
            {
                case 5:
                    handle ??= _groups.Text();
                    break;
                case 3:
                    isLink = _groups.Is(3, "ACAD_FILTER"u8) || _groups.Is(3, "SPATIAL"u8)
                        || (_groups.Is(3, "ACAD_XREC_ROUNDTRIP"u8) && !_links.ContainsKey(handle ?? ""));
                    break;
                case 350 or 360 when isLink && handle is not null:
                    _links[handle] = _groups.Text();
                    break;
                case 102:
                    isInversion = _groups.Is(102, "ACAD_INVERTEDCLIP_ROUNDTRIP"u8);
                    break;
                case 10 or 20 when isInversion:
                    inversion.Add((_groups.Code, _groups.Number()));
                    break;
            }
        }

        if (handle is not null && inversion.Count > 0)
        {
            _boundaries[handle] = new(inversion);
        }
    }

    /// <summary>Reads to the end of a section. Entities outside any block go to <paramref name="outside"/>.</summary>
    private void ReadEntities(List<DxfEntity>? outside)
    {
        do
        {
            _groups.Next();
        }
        while (_groups.InRecord);

        var owner = outside;
        while (!_groups.Is(0, "ENDSEC"u8))
        {
            _record.Read();
            switch (_record.Type)
            {
                case "BLOCK":
                    owner = [];
                    Blocks[_record.Name] = new(_record.Point(10, 0), (_record.Flags & External) != 0, owner);
                    break;
                case "ENDBLK":
                    owner = outside;
                    break;
                case "SEQEND" or "ATTRIB":
                    // These are parts of the entity before them.
                    break;
                default:
                    var entities = owner ?? throw _groups.Error(
                        "an entity in the BLOCKS section belongs to no block; export the drawing again");
                    entities.Add(_record.ToEntity());
                    break;
            }
        }
    }
}
