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

    private const int External = 4;

    private readonly DxfGroups _groups;
    private readonly DxfRecord _record;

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

    public Dictionary<string, DxfBlock> Blocks { get; } = new(StringComparer.OrdinalIgnoreCase);

    private void ReadSection()
    {
        if (_groups.Is(2, "ENTITIES"u8) || _groups.Is(2, "BLOCKS"u8))
        {
            ReadEntities(_groups.Is(2, "ENTITIES"u8) ? Entities : null);
            return;
        }

        while (!_groups.Is(0, "ENDSEC"u8))
        {
            bool isVersion = _groups.Is(9, "$ACADVER"u8), isCodePage = _groups.Is(9, "$DWGCODEPAGE"u8);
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
