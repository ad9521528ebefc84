using System.Runtime.InteropServices;

namespace Viscount.Native;

/// <summary>The header's section on analyses.</summary>
internal static unsafe class AnalysisExports
{
    [UnmanagedCallersOnly(EntryPoint = "viscount_sky_all")]
    public static Status SkyAll(ulong source, CObservers* observers, CLimits* limits, CSky* skies)
    {
        try
        {
            using var asked = Source.Ask(source);
            var all = Caller.Value(observers);
            var allowed = CLimits.Read(limits);
            var answers = Caller.Array(skies, all.Points.Length);
            var found = asked.Visibility.SkyAll(all.Points, all.Views(), allowed.Batch, allowed.Token);
            for (int i = 0; i < found.Length; i++)
            {
                answers[i] = new(found[i].SkyViewFactor, found[i].OpenSky);
            }

            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_exposure")]
    public static Status Exposure(ulong source, CObservers* observers, CLimits* limits, long* counts, long capacity)
    {
        try
        {
            using var asked = Source.Ask(source);
            var all = Caller.Value(observers);
            var allowed = CLimits.Read(limits);
            var exposure = new Exposure(asked.Visibility);
            Caller.RequireRoom(counts, capacity, exposure.Targets.Count);
            exposure.Add(all.Points, all.Views(), allowed.Batch, allowed.Token);
            FieldWriter.Into((byte*)counts, (long)exposure.Targets.Count * sizeof(long)).Each(exposure.Counts);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_route")]
    public static Status Route(ulong source, Point* path, long count, CLimits* limits, ulong* result)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(result);
            using var asked = Source.Ask(source);
            var allowed = CLimits.Read(limits);
            Point[][] paths = [[.. Caller.Array(path, count)]];
            var routes = asked.Visibility.RouteAll(paths, allowed.Batch, allowed.Token);
            made = Handles.Add(Result.Of(routes[0]));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_cover")]
    public static Status FindCover(
        ulong source, CObservers* candidates, double share, int most, int seed, CLimits* limits, ulong* result) =>
        FindCover(
            source, candidates, new() { Share = share, Most = most == 0 ? null : most, Seed = seed }, limits, result);

    [UnmanagedCallersOnly(EntryPoint = "viscount_cover_aimed")]
    public static Status FindAimedCover(
        ulong source, CObservers* candidates, int bearings, double share, int most, int seed, CLimits* limits,
        ulong* result) =>
        FindCover(
            source, candidates,
            new() { Bearings = bearings, Share = share, Most = most == 0 ? null : most, Seed = seed }, limits, result);

    [UnmanagedCallersOnly(EntryPoint = "viscount_table")]
    public static Status Table(
        ulong source,
        byte* name,
        byte** options,
        long optionCount,
        CObservers* observers,
        CLimits* limits,
        ulong* result)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(result);
            using var asked = Source.Ask(source);
            var all = observers is null ? default : *observers;
            var question = new Question(asked.Visibility, [.. all.Points], [.. all.Views()], CLimits.Read(limits));
            made = Handles.Add(question.Answer(Caller.Text(name), new(options, optionCount)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_picture_save")]
    public static Status SavePicture(ulong source, byte* show, CObservers* observers, CLimits* limits, byte* path)
    {
        try
        {
            using var asked = Source.Ask(source);
            var all = observers is null ? default : *observers;
            var question = new Question(asked.Visibility, [.. all.Points], [.. all.Views()], CLimits.Read(limits));
            question.Picture(Caller.Text(show)).Save(Caller.Text(path));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    private static Status FindCover(
        ulong source, CObservers* candidates, CoverOptions options, CLimits* limits, ulong* result)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(result);
            using var asked = Source.Ask(source);
            var all = Caller.Value(candidates);
            var allowed = CLimits.Read(limits);
            var cover = Cover.Find(asked.Visibility, all.Points, all.Views(), options, allowed.Batch, allowed.Token);
            made = Handles.Add(Result.Of(cover));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }
}
