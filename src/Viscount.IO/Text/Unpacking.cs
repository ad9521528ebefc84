namespace Viscount.IO.Text;

/// <summary>The limit on how much a compressed file may expand.</summary>
internal static class Unpacking
{
    public const string Problem =
        "it unpacks to more than the limit of 64 MB plus 200 times its size; if it is sound, unpack it first";

    public static long Limit(long packedBytes) => 64_000_000 + (200 * packedBytes);
}
