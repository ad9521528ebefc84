using Xunit.v3;

// In the tests' root namespace, so that no test needs a using for these.
namespace Viscount.Tests;

/// <summary>
/// Leaves tests out of CI's runs with narrower vectors and as Arm64. It is for those that check nothing that differs
/// by processor.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class OneProcessorAttribute(string reason) : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("OneProcessor", reason)];
}

/// <summary>
/// Leaves large tests out of the run as Arm64, whose emulator is some twenty times as slow. They still run with
/// narrower vectors.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class NotEmulatedAttribute(string reason) : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("NotEmulated", reason)];
}

/// <summary>
/// Keeps a VISCOUNT_SOAK below 1 from cutting a test's seeds. It is for those that assert how much they have tried.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class AllSeedsAttribute : Attribute, ITraitAttribute
{
    public static bool IsOnThisTest => TestContext.Current.Test?.Traits.ContainsKey("Seeds") == true;

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Seeds", "All")];
}
