using Viscount.Partitions;

namespace Viscount.Storage;

/// <summary>What an index of any kind counts.</summary>
internal static class QuestionSections
{
    public const string By = "by";
    private const string Targets = "targets";

    public static void Add(IndexWriter writer, CountBy by, int[]? targets)
    {
        writer.AddValue(By, by == CountBy.Objects ? 1 : 0);
        if (targets is not null)
        {
            writer.Add<int>(Targets, targets);
        }
    }

    public static Question Read(IndexFile file)
    {
        int by = file.Value<int>(By), end = by == 1 ? file.Scene.ObjectCount : file.Scene.Segments.Length;
        file.Require(by is 0 or 1, By);
        int[]? listed = file.Has(Targets) ? file.Copy<int>(Targets) : null;
        file.Require(listed is null || (IsAscending(listed) && listed.All(target => (uint)target < end)), Targets);
        return new(file.Scene, by == 1 ? CountBy.Objects : CountBy.Segments, listed);
    }

    public static string NameOf(CountBy by) => by == CountBy.Objects ? "object" : "segment";

    public static bool IsAscending(int[] values) => values.Skip(1).Zip(values).All(pair => pair.First > pair.Second);
}
