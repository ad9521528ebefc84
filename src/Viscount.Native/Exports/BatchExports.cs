using System.Runtime.InteropServices;

namespace Viscount.Native;

/// <summary>The header's section on many observers.</summary>
internal static unsafe class BatchExports
{
    [UnmanagedCallersOnly(EntryPoint = "viscount_count_all")]
    public static Status CountAll(ulong source, CObservers* observers, CLimits* limits, int* counts)
    {
        try
        {
            var all = Caller.Value(observers);
            var answers = Caller.Array(counts, all.Points.Length);
            var allowed = CLimits.Read(limits);

            // A larger batch gains more from being put in order than it loses by allocating.
            if (allowed is { Threads: 1, Cancel: 0 } && answers.Length <= Scratch.Size)
            {
                Source.Of(source).CountFew(all.Points, all.Views(), answers);
            }
            else
            {
                Source.Of(source).CountAll(all.Points, all.Views(), allowed).CopyTo(answers);
            }

            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_visible_all")]
    public static Status VisibleAll(ulong source, CObservers* observers, CLimits* limits, ulong* result)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(result);
            var all = Caller.Value(observers);
            made = Handles.Add(Result.Of(Source.Of(source).VisibleAll(all.Points, all.Views(), CLimits.Read(limits))));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_isovist_all")]
    public static Status IsovistAll(ulong source, CObservers* observers, CLimits* limits, ulong* result)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(result);
            var all = Caller.Value(observers);
            made = Handles.Add(Result.Of(Source.Of(source).IsovistAll(all.Points, all.Views(), CLimits.Read(limits))));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_estimate_all")]
    public static Status EstimateAll(
        ulong source, CObservers* observers, double threshold, CLimits* limits, Estimate* ratios)
    {
        try
        {
            var all = Caller.Value(observers);
            var answers = Caller.Array(ratios, all.Points.Length);
            double? bar = double.IsNaN(threshold) ? null
                : threshold is >= 0 and <= 1 ? threshold
                : throw new ArgumentException("A threshold must be from 0 to 1.");
            Source.Of(source).EstimateAll(all.Points, all.Views(), bar, CLimits.Read(limits)).CopyTo(answers);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }
}
