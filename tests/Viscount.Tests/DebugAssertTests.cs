using System.Diagnostics;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Viscount.Tests;

/// <summary>Proves that CI's Debug run checks the library's invariants. Other runs skip these tests.</summary>
public sealed class DebugAssertTests
{
    public DebugAssertTests() =>
        Assert.SkipUnless(
            Environment.GetEnvironmentVariable("VISCOUNT_REQUIRE_ASSERTS") == "1", "This is not CI's Debug run.");

    /// <summary>Without the symbol DEBUG, the compiler leaves out every call of Debug.Assert.</summary>
    [Fact]
    public void TheLibraryIsCompiledWithItsAsserts()
    {
        using var library = new PEReader(File.OpenRead(typeof(Scene).Assembly.Location));
        var metadata = library.GetMetadataReader();
        var called = metadata.MemberReferences.Select(handle => metadata.GetMemberReference(handle).Name);
        Assert.Contains(nameof(Debug.Assert), called.Select(metadata.GetString));
    }

    /// <summary>The test runner turns a failed assert into an exception, on any thread.</summary>
    [Fact]
    public async Task AFailedAssertFailsItsTest()
    {
        var failure = await Assert.ThrowsAnyAsync<Exception>(
            () => Task.Run(() => Debug.Assert(false, "a broken invariant"), TestContext.Current.CancellationToken));
        Assert.Contains("a broken invariant", failure.Message, StringComparison.Ordinal);
    }
}
