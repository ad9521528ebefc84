using System.Runtime.Intrinsics;

namespace Viscount.Tests.Geometry;

public sealed class VectorWidthTests
{
    /// <summary>
    /// The runtime ignores a switch that it has renamed, and CI would then test one width four times.
    /// </summary>
    [Fact]
    public void TheSwitchesThatCiSetsNarrowTheVectors()
    {
        static bool Off(string name) => Environment.GetEnvironmentVariable($"DOTNET_Enable{name}") == "0";
        int allowed = Off("HWIntrinsic") ? 0 : Off("AVX2") ? 128 : Off("AVX512") ? 256 : 512;
        int widest = Vector512.IsHardwareAccelerated ? 512
            : Vector256.IsHardwareAccelerated ? 256
            : Vector128.IsHardwareAccelerated ? 128
            : 0;
        Assert.InRange(widest, Math.Min(allowed, 128), allowed);
    }
}
