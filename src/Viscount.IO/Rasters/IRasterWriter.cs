namespace Viscount.IO.Rasters;

/// <summary>
/// Takes a grid's rows from north to south. Its stream holds a whole file only after <see cref="Finish"/>, and stays
/// open.
/// </summary>
internal interface IRasterWriter : IDisposable
{
    /// <summary>Takes the next row; NaN marks a cell that is left out.</summary>
    void Write(ReadOnlySpan<double> values);

    void Finish();
}
