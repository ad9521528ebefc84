using System.Globalization;
using System.Text.Json;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Json;

/// <summary>
/// Reads a Universal VTT map in one pass. A feature is a wall, an object's outline, a door or a light.
/// </summary>
internal sealed class VttReader : FeatureReader
{
    private const string Walls = "line_of_sight", Outlines = "objects_line_of_sight", Portals = "portals";
    private const string Lights = "lights";

    private readonly TextInput _input;
    private readonly Content _content;
    private readonly Doors _doors;
    private readonly bool _keepsRanges;
    private readonly Omissions _omissions = new();
    private readonly List<Point> _points = [];
    private JsonReaderState _state = JsonTokens.Start;
    private string? _list;
    private double? _range;
    private long _item;
    private long _position = -1;
    private bool _hasStarted;
    private bool _isMap;

    public VttReader(TextInput input, Content content, string? id, ReadOptions options)
    {
        (_input, _content, _doors, _keepsRanges) = (input, content, options.Doors, options.LightRanges);
        if (id is not null)
        {
            throw input.Error(
                null,
                $"a Universal VTT map has no fields, so none is called {Messages.Quote(id)}; leave the objects named "
                    + "by position");
        }
    }

    /// <summary>
    /// Positions include open doors, so that an object's name does not depend on which doors are open.
    /// </summary>
    public override long Position => _position;

    public override bool YGrowsDown => true;

    public override string Place => _list is null ? "the top level" : $"{_list}[{_item}]";

    protected override bool ReadFeature()
    {
        var json = new JsonTokens(_input, _state);
        try
        {
            while (FindItem(ref json))
            {
                if (ReadItem(ref json))
                {
                    _state = json.Suspend();
                    return true;
                }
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

        if (!_isMap)
        {
            throw _input.Error(null, $"there is no \"{Walls}\" list; check that the file is a Universal VTT map");
        }

        if (_content == Content.Observers && Count == 0)
        {
            throw _input.Error(null, "the map has no lights to stand for observers; give the observers as points");
        }

        _omissions.Warn(_input);
        return false;
    }

    private static Point ReadPoint(ref JsonTokens json)
    {
        double? x = null, y = null;
        bool isObject = json.Type == JsonTokenType.StartObject;
        while (isObject && json.Next() == JsonTokenType.PropertyName)
        {
            if (json.Is("x"u8))
            {
                json.Next();
                x = json.Number();
            }
            else if (json.Is("y"u8))
            {
                json.Next();
                y = json.Number();
            }
            else
            {
                json.Next();
                json.Skip();
            }
        }

        return x is null || y is null
            ? throw new FormatException("a point lacks its x or y; write it like {\"x\":1,\"y\":2}")
            : new(x.Value, y.Value);
    }

    /// <summary>
    /// Moves to the first token of the next item of any of the four lists. False at the end of the file.
    /// </summary>
    private bool FindItem(ref JsonTokens json)
    {
        while (json.Next() != JsonTokenType.None)
        {
            if (_list is not null && json.Type != JsonTokenType.EndArray)
            {
                _item++;
                return true;
            }

            _list = null;
            if (json.Type == JsonTokenType.PropertyName)
            {
                ReadMember(ref json);
            }
            else if (json.Depth == 0 && json.Type != JsonTokenType.EndObject)
            {
                _hasStarted = json.Type == JsonTokenType.StartObject && !_hasStarted
                    ? true
                    : throw new FormatException("a Universal VTT map is one JSON object; export the map again");
            }
        }

        return false;
    }

    /// <summary>Enters one of the four lists, or skips any other member of the map.</summary>
    private void ReadMember(ref JsonTokens json)
    {
        string name = json.Text().ToLowerInvariant();
        if (name == "image")
        {
            var state = json.Suspend();
            EmptyNextString();
            json = new(_input, state);
        }

        json.Next();
        if (name is not (Walls or Outlines or Portals or Lights) || json.Type == JsonTokenType.Null)
        {
            json.Skip();
            return;
        }

        (_list, _item, _isMap) = json.Type == JsonTokenType.StartArray
            ? (name, -1, true)
            : throw new FormatException($"\"{name}\" is not a list; export the map again");
    }

    /// <summary>
    /// Skips a string without buffering it, by moving its opening quote forward over the text that has arrived. Read as
    /// a token, the embedded image would have to fit in memory whole.
    /// </summary>
    private void EmptyNextString()
    {
        while (_input.Unread.TrimStart(TextInput.Blanks).IsEmpty && _input.Fill())
        {
        }

        if (_input.Unread.TrimStart(TextInput.Blanks) is not [(byte)'"', ..])
        {
            return;
        }

        _input.Consume(_input.Unread.IndexOf((byte)'"'));
        while (true)
        {
            var text = _input.Unread[1..];
            int stop = text.IndexOfAny("\"\\"u8);
            int dropped = stop < 0 ? text.Length : text[stop] == '\\' && stop + 1 < text.Length ? stop + 2 : stop;
            _input.Consume(dropped);
            _input.Unread[0] = (byte)'"';
            if (dropped == 0 && (text is [(byte)'"', ..] || !_input.Fill()))
            {
                return;
            }
        }
    }

    /// <summary>False if the item is left out.</summary>
    private bool ReadItem(ref JsonTokens json)
    {
        _points.Clear();
        _range = null;
        _position++;
        bool closed = true;
        if (_list is Portals or Lights && json.Type != JsonTokenType.Null)
        {
            closed = ReadDoorOrLight(ref json);
        }
        else
        {
            ReadPoints(ref json);
        }

        bool isLight = _list == Lights;
        if (isLight != (_content == Content.Observers))
        {
            return Omit(_list!);
        }

        if (_points.Count < (isLight ? 1 : 2))
        {
            return Omit($"{_list} with too few points");
        }

        if (_range <= 0)
        {
            return Omit("lights with a range of 0 or less");
        }

        if (isLight)
        {
            if (_keepsRanges)
            {
                Values.Add(new("range", _range?.ToString(CultureInfo.InvariantCulture), IsJson: true));
            }

            Shape.Points.Add(_points[0]);
            return true;
        }

        if (_list == Portals && (_doors == Doors.Open || (_doors == Doors.AsSaved && !closed)))
        {
            return Omit("open doors");
        }

        Shape.Segments.AddRange(_points.Zip(_points.Skip(1), (from, to) => new Segment(from.X, from.Y, to.X, to.Y)));
        return true;
    }

    /// <summary>Reads a door's bounds or a light's position and range. False if it is saved as open.</summary>
    private bool ReadDoorOrLight(ref JsonTokens json)
    {
        bool closed = json.Type == JsonTokenType.StartObject
            ? true
            : throw new FormatException("this is not a JSON object; export the map again");
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string name = json.Text().ToLowerInvariant();
            json.Next();
            switch (_list, name)
            {
                case (Portals, "bounds"):
                    ReadPoints(ref json);
                    break;
                case (Portals, "closed") when json.Type != JsonTokenType.Null:
                    closed = json.Is("true"u8) || json.Is("1"u8)
                        || (json.Is("false"u8) || json.Is("0"u8)
                            ? false
                            : throw new FormatException(
                                $"\"closed\" is {Messages.Quote(json.Value)}; write true or false"));
                    break;
                case (Lights, "position"):
                    _points.Add(ReadPoint(ref json));
                    break;
                case (Lights, "range") when _keepsRanges && json.Type != JsonTokenType.Null:
                    _range = json.Number();
                    break;
                default:
                    json.Skip();
                    break;
            }
        }

        return closed;
    }

    private void ReadPoints(ref JsonTokens json)
    {
        if (json.Type is not (JsonTokenType.StartArray or JsonTokenType.Null))
        {
            throw new FormatException("a list of points should stand here; export the map again");
        }

        while (json.Type != JsonTokenType.Null && json.Next() != JsonTokenType.EndArray)
        {
            _points.Add(ReadPoint(ref json));
        }
    }

    private bool Omit(string kind)
    {
        _omissions.Add(kind);
        return false;
    }
}
