using System.Text;
using Viscount.IO.Coordinates;
using Viscount.IO.Text;

namespace Viscount.IO.Features;

/// <summary>Steps through the features of a file. Each format's reader derives from this.</summary>
internal abstract class FeatureReader : IDisposable
{
    private Crs? _systemOfSrid;

    /// <summary>The current feature's geometry.</summary>
    public Shape Shape { get; } = new();

    /// <summary>The number of features read, the current one included.</summary>
    public long Count { get; private set; }

    /// <summary>
    /// The current feature's position in the file, from 0. Whatever the reader has passed over counts too.
    /// </summary>
    public virtual long Position => Count - 1;

    /// <summary>Where the current feature is, for a message.</summary>
    public abstract string Place { get; }

    /// <summary>The field that names features, or null where their positions do.</summary>
    public string? IdField { get; protected init; }

    /// <summary>
    /// The current feature's value of <see cref="IdField"/>, or a name that its format gives; or null.
    /// </summary>
    public string? Name { get; protected set; }

    /// <summary>How the current feature's segments block.</summary>
    public Blocking Blocking { get; protected set; }

    /// <summary>
    /// The runs of the current feature's segments that have fields and blocking of their own, as a building's parts
    /// do. Empty where the feature is all of a piece.
    /// </summary>
    public List<(int Segments, FeatureField[] Fields, Blocking Blocking)> Pieces { get; } = [];

    /// <summary>The current feature's own geometry, where its pieces replace that in <see cref="Shape"/>.</summary>
    public Shape Footprint { get; } = new();

    /// <summary>Whether features of one name make one object.</summary>
    public bool GroupsByName { get; protected init; }

    /// <summary>
    /// Some of the fields that features have, to suggest where <see cref="IdField"/> is not among them.
    /// </summary>
    public List<string> Fields { get; } = [];

    /// <summary>
    /// What the coordinates are taken to measure where the file names no system. Final after the last feature.
    /// </summary>
    public Units Units { get; protected set; }

    /// <summary>The coordinate system that the file names. Final after the last feature.</summary>
    public Crs? CoordinateSystem { get; protected set; }

    /// <summary>The system that the caller or a .prj file gives, for a file that names none.</summary>
    public Crs? FallbackSystem { get; set; }

    /// <summary>The system as known so far: that of an SRID, else the file's own, else the fallback.</summary>
    public Crs? NamedSystem =>
        Shape.Srid > 0 ? _systemOfSrid ??= Crs.FromCode(Shape.Srid) : CoordinateSystem ?? FallbackSystem;

    /// <summary>
    /// The metres in a unit, where the file states that apart from any system. Final after the last feature.
    /// </summary>
    public double? MetresPerUnit { get; protected set; }

    /// <summary>The terrain that the file holds. Final after the last feature.</summary>
    public Terrain? Terrain { get; protected set; }

    /// <summary>The level that the file's buildings stand on, where it has them in 3D. Final likewise.</summary>
    public double? UsualGround { get; protected set; }

    /// <summary>Whether the file says that it is planar, whatever system it names.</summary>
    public bool IsMarkedPlanar { get; protected set; }

    /// <summary>The temporary files that the input was unpacked to, which go with the reader.</summary>
    public IDisposable? Unpacked { get; set; }

    /// <summary>Whether the format is drawn with y growing downwards.</summary>
    public virtual bool YGrowsDown => false;

    /// <summary>Whether <see cref="Values"/> is filled.</summary>
    public bool KeepsFields { get; set; }

    /// <summary>The current feature's columns or properties, apart from its geometry.</summary>
    public List<FeatureField> Values { get; } = [];

    /// <summary>The names of <see cref="Values"/>, where the file lists them before its features.</summary>
    public string[]? Header { get; protected set; }

    /// <summary>
    /// The type of each field of <see cref="Header"/>, as in a GeoPackage, where the file declares them.
    /// </summary>
    public string[]? Types { get; protected set; }

    /// <summary>Whether the text of one of <see cref="Values"/> stands for no value.</summary>
    public virtual bool IsNull(int field) => false;

    /// <summary>
    /// Reads one of <see cref="Values"/> as this file writes numbers. Returns null, or else the problem and its remedy.
    /// </summary>
    public virtual string? ParseNumber(string text, out double value) =>
        new CellNumbers(0).Parse(Encoding.UTF8.GetBytes(text), out value);

    /// <summary>As <see cref="ParseNumber"/>, for a value that may have been typed with another decimal mark.</summary>
    public virtual string? ParseTyped(string text, out double value) => ParseNumber(text, out value);

    public bool Next()
    {
        Values.Clear();
        Pieces.Clear();
        Shape.Clear();
        bool found = ReadFeature();
        Count += found ? 1 : 0;
        return found;
    }

    /// <summary>Closes what the reader itself has opened.</summary>
    public virtual void Dispose() => Unpacked?.Dispose();

    /// <summary>Fills <see cref="Shape"/> and <see cref="Name"/>. False at the end.</summary>
    protected abstract bool ReadFeature();
}
