using BitMiracle.LibTiff.Classic;

namespace Viscount.IO.Terrains;

/// <summary>
/// Keeps LibTiff from printing while this thread reads terrain. It has one handler for the whole process, so whatever
/// it says to other callers is passed on.
/// </summary>
internal sealed class QuietTiff : TiffErrorHandler
{
    private static readonly TiffErrorHandler Usual = Tiff.SetErrorHandler(new QuietTiff()) ?? new();

    [ThreadStatic]
    private static int _depth;

    public static Silence Begin()
    {
        GC.KeepAlive(Usual);
        _depth++;
        return default;
    }

    public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) =>
        (_depth == 0 ? Usual : null)?.ErrorHandler(tif, method, format, args);

    public override void WarningHandler(Tiff tif, string method, string format, params object[] args) =>
        (_depth == 0 ? Usual : null)?.WarningHandler(tif, method, format, args);

    public readonly struct Silence : IDisposable
    {
        public void Dispose() => _depth--;
    }
}
