using System.Runtime.InteropServices;

namespace Viscount.Native;

/// <summary>The header's section on visibilities, live scenes and indexes.</summary>
internal static unsafe class SourceExports
{
    [UnmanagedCallersOnly(EntryPoint = "viscount_visibility_new")]
    public static Status NewVisibility(
        ulong scene,
        int by,
        int* targets,
        long targetCount,
        byte** options,
        long optionCount,
        CLimits* limits,
        ulong* visibility)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(visibility);
            var (held, given) = (HeldScene.Of(scene), new Options(options, optionCount));
            var question = new VisibilityOptions
            {
                By = Caller.By(by),
                Targets = Targets(targets, targetCount),
                Rule = given.Choice<Rule>("rule") ?? Rule.Stretch,
                Engine = given.Choice<Engine>("engine") ?? Engine.Auto,
                MemoryLimit = CLimits.Read(limits).MemoryLimit,
            };
            given.RefuseTheRest();
            made = Handles.Add(new Source(held, question, new(held.Scene, question)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_visibility_with")]
    public static Status WithTargets(ulong visibility, int by, int* targets, long targetCount, ulong* other)
    {
        try
        {
            ref ulong made = ref Caller.NewHandle(other);
            var source = Source.Plain(visibility);
            var question = source.Question with { By = Caller.By(by), Targets = Targets(targets, targetCount) };
            var narrowed = source.Visibility.WithTargets(question.By, question.Targets);
            made = Handles.Add(new Source(source.Scene, question, narrowed));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_prepare")]
    public static Status Prepare(ulong source, CLimits* limits)
    {
        try
        {
            Source.Of(source).Prepare(CLimits.Read(limits).Token);
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_live_new")]
    public static Status NewLive(ulong visibility, CLimits* limits, ulong* live)
    {
        try
        {
            Caller.NewHandle(live) = Handles.Add(new LiveSource(Source.Plain(visibility), CLimits.Read(limits).Token));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_live_set_blocking")]
    public static Status SetBlocking(ulong live, int by, int* numbers, long count, int blocking)
    {
        try
        {
            LiveSource.Of(live).SetBlocking(
                Caller.By(by), Caller.Array(numbers, count), (Blocking)Caller.Constant(blocking, (int)Blocking.Right));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_live_set_movers")]
    public static Status SetMovers(ulong live, Segment* movers, long count)
    {
        try
        {
            LiveSource.Of(live).SetMovers(Caller.Array(movers, count));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_index_build")]
    public static Status BuildIndex(ulong visibility, byte** options, long optionCount, CLimits* limits, ulong* index)
    {
        try
        {
            Caller.NewHandle(index) = Handles.Add(
                IndexSource.Build(Source.Plain(visibility), new(options, optionCount), CLimits.Read(limits)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_index_save")]
    public static Status SaveIndex(ulong index, byte* path)
    {
        try
        {
            Handles.Get<IndexSource>(index, "an index").Save(Caller.Text(path));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "viscount_index_open")]
    public static Status OpenIndex(byte* path, CLimits* limits, ulong* index)
    {
        try
        {
            Caller.NewHandle(index) = Handles.Add(IndexSource.Open(Caller.Text(path), CLimits.Read(limits)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    private static int[]? Targets(int* targets, long count) =>
        targets is null && count == 0 ? null : [.. Caller.Array(targets, count)];
}
