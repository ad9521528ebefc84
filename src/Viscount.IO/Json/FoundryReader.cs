using System.Text.Json;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Json;

/// <summary>Reads a Foundry VTT scene in one pass. A feature is a wall, whether it blocks sight or not.</summary>
internal sealed class FoundryReader : FeatureReader
{
    private const string Again = "export the scene again";

    /// <summary>How far into a file its walls are looked for. They come after its tokens, tiles and drawings.</summary>
    private const int MostPeeked = 32_000_000;

    private readonly TextInput _input;
    private readonly Doors _doors;

    /// <summary>The id of the level that is read, or null in a scene without levels.</summary>
    private readonly string? _level;
    private readonly SortedDictionary<string, long> _unmodelled = new(StringComparer.Ordinal);
    private JsonReaderState _state = JsonTokens.Start;
    private (double? Pixels, double? Distance, double? Metres) _square;
    private long _wall = -1;
    private bool _hasStarted;
    private bool _hasWalls;
    private bool _inWalls;

    public FoundryReader(TextInput input, Content content, string? id, ReadOptions options)
    {
        (_input, IdField, _doors) = (input, id, options.Doors);
        Fields.Add("_id");
        if (content != Content.Scene)
        {
            throw input.Error(null, "a Foundry VTT scene is read only for its walls; give points in another file");
        }

        _level = FoundryLevels.Choose(input, options.Layer, MostPeeked);
    }

    public override bool YGrowsDown => true;

    public override string Place => _inWalls ? $"walls[{_wall}]" : "the top level";

    /// <summary>
    /// Whether the first JSON object has a list "walls" and none of GeoJSON's members. Nothing is consumed.
    /// </summary>
    public static bool Starts(TextInput input)
    {
        var (state, offset, isWalls, hasWalls) = (JsonTokens.Start, 0, false, false);
        try
        {
            do
            {
                var json = new Utf8JsonReader(input.Unread[offset..], isFinalBlock: false, state);
                while (json.Read())
                {
                    hasWalls |= isWalls && json.TokenType == JsonTokenType.StartArray;
                    bool isMember = json is { CurrentDepth: 1, TokenType: JsonTokenType.PropertyName };
                    isWalls = isMember && json.ValueSpan.SequenceEqual("walls"u8);
                    if (isMember && IsOfGeoJson(json.ValueSpan))
                    {
                        return false;
                    }

                    if (json is { CurrentDepth: 0, TokenType: not JsonTokenType.StartObject })
                    {
                        return hasWalls;
                    }
                }

                (state, offset) = (json.CurrentState, offset + (int)json.BytesConsumed);
            }
            while (input.Unread.Length < MostPeeked && input.Fill());
        }
        catch (JsonException)
        {
            // The reader will say what is wrong, and where.
        }

        return hasWalls;
    }

    protected override bool ReadFeature()
    {
        var json = new JsonTokens(_input, _state);
        try
        {
            if (FindWall(ref json))
            {
                ReadWall(ref json);
                _state = json.Suspend();
                return true;
            }
        }
        catch (JsonException e)
        {
            throw json.Explain(e, null);
        }
        catch (FormatException e)
        {
            throw _input.Error(Place, e.Message);
        }

        if (!_hasWalls)
        {
            throw _input.Error(null, "there is no \"walls\" list; check that the file is a Foundry VTT scene");
        }

        foreach (var (kind, count) in _unmodelled)
        {
            _input.Warn(
                $"{kind} sight is not modelled, so {count} such {(count == 1 ? "wall blocks" : "walls block")} as "
                    + "normal walls do; list any that should not in --open");
        }

        MetresPerUnit = _square.Distance * _square.Metres / _square.Pixels;
        return false;
    }

    private static bool IsOfGeoJson(ReadOnlySpan<byte> member) =>
        member.SequenceEqual("type"u8) || member.SequenceEqual("features"u8) || member.SequenceEqual("geometry"u8);

    /// <summary>One of a field's codes, or null where the field is null.</summary>
    private static int? Code(in JsonTokens json, string field, params ReadOnlySpan<int> codes) =>
        json.Type == JsonTokenType.Null ? null
        : Positive(json, mayBeZero: true) is { } value && value == (int)value && codes.Contains((int)value) ? (int)value
        : throw new FormatException(
            $"\"{field}\" is {Messages.Quote(json.Value)}; write one of {string.Join(", ", codes.ToArray())}");

    private static double? Positive(in JsonTokens json, bool mayBeZero = false) =>
        json.Type is JsonTokenType.Number or JsonTokenType.String && Coordinate.TryParse(json.Value, out double value)
            && (value > 0 || (mayBeZero && value == 0)) ? value : null;

    private static Segment ReadEnds(ref JsonTokens json)
    {
        Span<double> ends = stackalloc double[4];
        int count = 0;
        bool isList = json.Type == JsonTokenType.StartArray;
        while (isList && json.Next() != JsonTokenType.EndArray && count < 4)
        {
            ends[count++] = json.Number();
        }

        return count == 4 && json.Type == JsonTokenType.EndArray
            ? new(ends[0], ends[1], ends[2], ends[3])
            : throw new FormatException("\"c\" is not a list of four numbers; write it like [x1,y1,x2,y2]");
    }

    /// <summary>Moves to the first token of the next wall. False at the end of the file.</summary>
    private bool FindWall(ref JsonTokens json)
    {
        while (json.Next() != JsonTokenType.None)
        {
            if (_inWalls && json.Type != JsonTokenType.EndArray)
            {
                _wall++;
                return true;
            }

            _inWalls = false;
            if (json.Type == JsonTokenType.PropertyName)
            {
                ReadMember(ref json, "");
            }
            else if (json.Depth == 0 && json.Type != JsonTokenType.EndObject)
            {
                _hasStarted = json.Type == JsonTokenType.StartObject && !_hasStarted
                    ? true
                    : throw new FormatException("a Foundry VTT scene is one JSON object; export one scene alone");
            }
        }

        return false;
    }

    /// <summary>Enters the walls, reads the grid, or skips any other member.</summary>
    private void ReadMember(ref JsonTokens json, string parent)
    {
        string name = parent + json.Text().ToLowerInvariant();
        json.Next();
        switch (name)
        {
            case "walls":
                _hasWalls = _inWalls = json.Type == JsonTokenType.StartArray
                    ? true
                    : throw new FormatException($"\"walls\" is not a list; {Again}");
                return;
            case "grid" when json.Type == JsonTokenType.StartObject:
                while (json.Next() == JsonTokenType.PropertyName)
                {
                    ReadMember(ref json, "grid.");
                }

                break;

            // Up to version 9 the grid is three members of the scene.
            case "grid.size" or "grid":
                _square.Pixels = Positive(json);
                break;
            case "grid.distance" or "griddistance":
                _square.Distance = Positive(json);
                break;
            case "grid.units" or "gridunits":
                _square.Metres = json.Type == JsonTokenType.String ? LengthUnits.Metres(json.Text()) : null;
                break;
        }

        json.Skip();
    }

    private void ReadWall(ref JsonTokens json)
    {
        Segment? ends = null;
        int? sight = null, sense = null, door = null, state = null, direction = null;
        bool isOnLevel = true;
        Name = null;
        bool isObject = json.Type == JsonTokenType.StartObject;
        while (isObject && json.Next() == JsonTokenType.PropertyName)
        {
            string field = json.Text().ToLowerInvariant();
            if (json.Next() is JsonTokenType.String or JsonTokenType.Number
                && field.Equals(IdField, StringComparison.OrdinalIgnoreCase))
            {
                Name = json.Text();
            }

            switch (field)
            {
                case "c":
                    ends = ReadEnds(ref json);
                    break;
                case "levels" when json.Type == JsonTokenType.StartArray && _level is not null:
                    isOnLevel = IsOnLevel(ref json);
                    break;
                case "sight":
                    sight = Code(json, field, 0, 10, 20, 30, 40, 1, 2);
                    break;
                case "sense":
                    sense = Code(json, field, 0, 1, 2, 10, 20);
                    break;
                case "door":
                    door = Code(json, field, 0, 1, 2);
                    break;
                case "ds":
                    state = Code(json, field, 0, 1, 2);
                    break;
                case "dir":
                    direction = Code(json, field, 0, 1, 2);
                    break;
                default:
                    json.Skip();
                    break;
            }
        }

        Shape.Segments.Add(ends ?? throw new FormatException($"the wall has no ends \"c\"; {Again}"));
        if (door > 0 && IdField is null)
        {
            Name = $"{(door == 2 ? "secret door" : "door")} {_wall}";
        }

        // A door's state is 0 for closed, 1 for open and 2 for locked.
        bool isOpen = door > 0 && (_doors == Doors.Open || (_doors == Doors.AsSaved && state == 1));
        Blocking = isOpen || !isOnLevel ? Blocking.None : BlockingOf(sight ?? sense, direction);
    }

    /// <summary>Reads a wall's list of levels. One that lists none stands on every level.</summary>
    private bool IsOnLevel(ref JsonTokens json)
    {
        bool? isListed = null;
        for (; json.Next() != JsonTokenType.EndArray; json.Skip())
        {
            isListed = isListed == true || (json.Type == JsonTokenType.String && json.Text() == _level);
        }

        return isListed ?? true;
    }

    private Blocking BlockingOf(int? sight, int? direction)
    {
        // Normal sight is 20 and limited is 10. Before version 9 they were 1 and 2.
        if (sight switch { 2 or 10 => "limited", 30 => "proximity", 40 => "reverse proximity", _ => null } is { } kind)
        {
            _unmodelled[kind] = _unmodelled.GetValueOrDefault(kind) + 1;
        }

        // Foundry's LEFT (1) blocks observers on the left as the screen shows it, with y down. That is our right.
        return sight == 0 ? Blocking.None
            : direction switch { 1 => Blocking.Right, 2 => Blocking.Left, _ => Blocking.Both };
    }
}
