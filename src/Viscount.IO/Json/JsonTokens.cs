using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Json;

/// <summary>The tokens of JSON text that arrives in blocks.</summary>
internal ref struct JsonTokens(TextInput input, JsonReaderState state)
{
    /// <summary>What starts each record of a GeoJSON text sequence.</summary>
    public const byte RecordSeparator = 0x1E;

    private Utf8JsonReader _reader = new(input.Unread, isFinalBlock: false, state);

    /// <summary>
    /// The state before the first token. It allows one level of nesting past the limit, so that the error is this
    /// reader's, which names the limit.
    /// </summary>
    public static JsonReaderState Start => new(new JsonReaderOptions
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Shape.MaxDepth + 2,
    });

    public readonly JsonTokenType Type => _reader.TokenType;

    public readonly ReadOnlySpan<byte> Value => _reader.ValueSpan;

    public readonly int Depth => _reader.CurrentDepth;

    /// <summary>Blanks the separators of a GeoJSON text sequence, which cannot occur inside JSON.</summary>
    public static void BlankSeparators(TextInput input) => input.Unread.Replace(RecordSeparator, (byte)' ');

    /// <summary>Moves to the next token. <see cref="JsonTokenType.None"/> after the last whole value.</summary>
    public JsonTokenType Next()
    {
        while (!_reader.Read())
        {
            if (_reader.IsFinalBlock)
            {
                return JsonTokenType.None;
            }

            var reached = Suspend();
            bool more = input.Fill();
            BlankSeparators(input);
            _reader = new(input.Unread, isFinalBlock: !more, reached);
        }

        return Depth > Shape.MaxDepth
            ? throw new FormatException($"brackets nest deeper than the limit of {Shape.MaxDepth}; flatten the data")
            : Type;
    }

    /// <summary>Moves to the last token of the value that starts here.</summary>
    public void Skip()
    {
        if (Type is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            int depth = Depth;
            while (Next() != JsonTokenType.None && Depth > depth)
            {
            }
        }
    }

    /// <summary>Whether the token is this word of ASCII, in any case.</summary>
    public readonly bool Is(ReadOnlySpan<byte> word) =>
        _reader.ValueIsEscaped ? Ascii.EqualsIgnoreCase(word, Text()) : Ascii.EqualsIgnoreCase(Value, word);

    /// <summary>A string's text, or a number as it is written.</summary>
    public readonly string Text()
    {
        if (!_reader.ValueIsEscaped)
        {
            return input.Decode(Value);
        }

        var reader = _reader;
        if (!Utf8.IsValid(Value))
        {
            reader = new Utf8JsonReader(Encoding.UTF8.GetBytes($"\"{input.Decode(Value)}\""));
            reader.Read();
        }

        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw new FormatException(
                $"the text {Messages.Quote(Value)} holds half of a Unicode character; correct it");
        }
    }

    /// <summary>The token as a coordinate, which may be quoted.</summary>
    public readonly double Number() =>
        Type is JsonTokenType.Number or JsonTokenType.String && Coordinate.TryParse(Value, out double value)
            && Coordinate.IsInRange(value)
            ? value
            : throw new FormatException(Coordinate.Problem(Value));

    /// <summary>The input error to report for text that is not JSON. It names the feature, if one is given.</summary>
    public readonly InputException Explain(JsonException fault, string? feature)
    {
        // Python and JavaScript write NaN and Infinity into JSON, which has neither.
        string culprit = fault.Message is ['\'', 'N' or 'I', '\'', ..] ? ", which has no NaN or Infinity" : "";
        string line = $"line {fault.LineNumber + 1}";

        // The reader is told that a block is final only after all the text has parsed, so a failure then means that the
        // file is cut off.
        return input.Error(feature is null ? line : $"{feature}, {line}", _reader.IsFinalBlock
            ? "the JSON stops before its end; the file is cut off, so copy or export it again"
            : $"the text at column {fault.BytePositionInLine + 1} is not valid JSON{culprit}; correct it or export the "
                + "file again");
    }

    /// <summary>Consumes what has been read, and gives the state to go on from.</summary>
    public readonly JsonReaderState Suspend()
    {
        input.Consume((int)_reader.BytesConsumed);
        return _reader.CurrentState;
    }
}
