using System.Text;
using System.Text.Unicode;

namespace Viscount.IO.Text;

/// <summary>A named input: builds its error and warning messages, and decodes the names in it.</summary>
internal class Source(ReadOptions? options)
{
    private bool _warnedOfCodePage;

    public string Name => options?.Name ?? "the input";

    /// <summary>The option that chooses among this input's layers, for a message.</summary>
    public string LayerOption { get; init; } = "--layer";

    /// <summary>
    /// Decodes a name. Bytes that are not UTF-8 come from a code page that the file does not declare.
    /// </summary>
    public string Decode(ReadOnlySpan<byte> text)
    {
        if (Utf8.IsValid(text))
        {
            return Encoding.UTF8.GetString(text);
        }

        string decoded = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(text);
        if (!_warnedOfCodePage)
        {
            _warnedOfCodePage = true;
            Warn(
                $"names such as {Messages.Quote(decoded)} are not UTF-8 and were read as Windows-1252; if that looks "
                    + "wrong, save the file as UTF-8");
        }

        return decoded;
    }

    public InputException Error(string? place, string problem) => new(Name, place, Styled(problem));

    public InputException Failed(Exception cause) =>
        new(Name, null, $"reading failed ({cause.Message.TrimEnd('.')})", cause);

    public void Warn(string message) => options?.Warning?.Invoke($"{Name}: {Styled(message)}.");

    private string Styled(string message) => OptionNames.In(options?.OptionStyle ?? default, message);
}
