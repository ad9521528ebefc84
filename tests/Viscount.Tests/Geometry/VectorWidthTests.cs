using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Viscount.Tests.Geometry;

/// <summary>Shows which vector code a test run executes. A width that it leaves out is reported as skipped.</summary>
public sealed class VectorWidthTests
{
    private static int Widest =>
        Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : Vector128.IsHardwareAccelerated ? 128
        : 0;

    private static int WidestAllowed => IsOff("HWIntrinsic") ? 0 : IsOff("AVX2") ? 128 : IsOff("AVX512") ? 256 : 512;

    /// <summary>The runtime ignores a switch that it has renamed, and CI would then test one width only.</summary>
    [Fact]
    public void TheSwitchesThatCiSetsNarrowTheVectors() =>
        Assert.InRange(Widest, Math.Min(WidestAllowed, 128), WidestAllowed);

    [Fact]
    public void TheRunUsesTheWidestVectorsThatItsSwitchesAllow()
    {
        Assert.SkipWhen(
            Widest < WidestAllowed,
            $"This processor accelerates vectors of at most {Widest} bits, so the engines' wider paths do not run.");
        Assert.Equal(WidestAllowed, Widest);
    }

    [Fact]
    public void TheArm64RunIsAnArm64ProcessWithNeon()
    {
        Assert.SkipUnless(
            Environment.GetEnvironmentVariable("VISCOUNT_REQUIRE_ARM64") == "1", "This is not the run of .ci/arm64.");
        Assert.Equal(Architecture.Arm64, RuntimeInformation.ProcessArchitecture);
        Assert.True(AdvSimd.Arm64.IsSupported);
    }

    private static bool IsOff(string name) => Environment.GetEnvironmentVariable($"DOTNET_Enable{name}") == "0";
}
