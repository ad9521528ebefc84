using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Gis;

/// <summary>
/// The base of the readers of binary formats. It owns their open files, and turns the exceptions that bad input causes
/// into input errors.
/// </summary>
internal abstract class GisReader : FeatureReader
{
    private long _position;

    protected GisReader(Source source) => (Source, Files) = (source, new OpenFiles(source));

    public override string Place => $"feature {_position}";

    protected Source Source { get; }

    protected OpenFiles Files { get; }

    /// <summary>Reads up to the first feature. Nothing stays open if that fails.</summary>
    public GisReader Open(Stream stream, string? layer)
    {
        try
        {
            Start(stream, layer);
            return this;
        }
        catch (Exception e)
        {
            Dispose();
            if (Explain(e) is { } error)
            {
                throw error;
            }

            throw;
        }
    }

    public override void Dispose()
    {
        Files.Dispose();
        base.Dispose();
    }

    protected abstract void Start(Stream stream, string? layer);

    protected abstract bool ReadRecord();

    /// <summary>
    /// The input error to report for an exception caused by bad input, or null for any other exception.
    /// </summary>
    protected virtual InputException? Explain(Exception e) => e switch
    {
        FormatException => Source.Error(Place, e.Message),
        (IOException and not InputException) or UnauthorizedAccessException => Source.Failed(e),
        _ => null,
    };

    protected sealed override bool ReadFeature()
    {
        _position = Count;
        try
        {
            return ReadRecord();
        }
        catch (Exception e) when (Explain(e) is { } error)
        {
            throw error;
        }
    }
}
