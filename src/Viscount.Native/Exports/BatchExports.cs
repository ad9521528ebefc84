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
            using var asked = Source.Ask(source);
            var all = Caller.Value(observers);
            var answers = Caller.Array(counts, all.Points.Length);
            var allowed = CLimits.Read(limits);

            // A larger batch gains more from being put in order than it loses by allocating.
            if (allowed is { Threads: 1, Cancel: 0 } && answers.Length <= Scratch.Size)
            {
                asked.Visibility.CountAllInto(all.Points, answers, all.Views());
            }
            else
            {
                asked.Visibility.CountAll(all.Points, all.Views(), allowed.Batch, allowed.Token).CopyTo(answers);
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
            using var asked = Source.Ask(source);
            var all = Caller.Value(observers);
            var allowed = CLimits.Read(limits);
            var lists = asked.Visibility.VisibleAll(all.Points, all.Views(), allowed.Batch, allowed.Token);
            made = Handles.Add(Result.Of(lists));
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
            using var asked = Source.Ask(source);
            var all = Caller.Value(observers);
            var allowed = CLimits.Read(limits);
            var isovists = asked.Visibility.IsovistAll(all.Points, all.Views(), allowed.Batch, allowed.Token);
            made = Handles.Add(Result.Of(isovists));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_cautions")]
    public static Status Cautions(ulong source, int measure, CObservers* observers, ulong* result)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(result);
            var all = Caller.Value(observers);
            var question = Caller.Measure(measure).Traits;
            string[] warnings = Source.Of(source).Scene.Caution(all.Points, all.Views(), question);
            made = warnings.Length == 0 ? 0 : Handles.Add(Result.Of(warnings));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_measure_find")]
    public static Status FindMeasure(ulong source, byte* name, int* measure)
    {
        try
        {
            var found = Measure.Named(Caller.Text(name));
            Conflict.Require(found.Traits | Source.Of(source).Visibility.Traits);
            Caller.Value(measure) = Measure.All.TakeWhile(other => other != found).Count();
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_measure_all")]
    public static Status MeasureAll(ulong source, int measure, CObservers* observers, CLimits* limits, double* values)
    {
        try
        {
            using var asked = Source.Ask(source);
            var all = Caller.Value(observers);
            var answers = Caller.Array(values, all.Points.Length);
            var (allowed, chosen) = (CLimits.Read(limits), Caller.Measure(measure));
            asked.Visibility.MeasureAll(chosen, all.Points, all.Views(), allowed.Batch, allowed.Token).CopyTo(answers);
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
            using var asked = Source.Ask(source);
            var all = Caller.Value(observers);
            var answers = Caller.Array(ratios, all.Points.Length);
            var (allowed, bar) = (CLimits.Read(limits), double.IsNaN(threshold) ? (double?)null : threshold);
            asked.Visibility.EstimateAll(all.Points, all.Views(), bar, allowed.Batch, allowed.Token).CopyTo(answers);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }
}
