using System.Runtime.InteropServices;
using Viscount.IO;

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
            var given = new Options(options, optionCount);
            var question = new VisibilityOptions
            {
                By = Caller.By(by),
                Targets = Targets(targets, targetCount),
                Rule = given.Choice<Rule>("rule") ?? Rule.Stretch,
                Engine = given.Choice<Engine>("engine") ?? Engine.Auto,
                MemoryLimit = CLimits.Read(limits).MemoryLimit,
            };
            given.RefuseTheRest();
            made = Handles.Add(Handles.Get<IHasFields>(scene, "a scene") is Source source
                ? source with { Visibility = source.Visibility.With(question) }
                : new Source(HeldScene.Of(scene), new(HeldScene.Of(scene).Scene, question)));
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
            var source = Source.Of(visibility);
            var narrowed = source.Visibility.WithTargets(Caller.By(by), Targets(targets, targetCount));
            made = Handles.Add(source with { Visibility = narrowed });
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
            Source.Of(source).Visibility.Prepare(CLimits.Read(limits).Token);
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
            ref ulong made = ref Caller.NewHandle(live);
            var shared = Source.Of(visibility);
            var scene = new LiveScene(shared.Visibility, CLimits.Read(limits).Token);
            made = Handles.Add(
                new Source(shared.Scene, scene.Visibility)
                {
                    Live = scene,
                    Gate = shared.Gate is { } gate && shared.Live is null ? gate : new()
                });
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
            using var change = Source.Change(live);
            var value = (Blocking)Caller.Constant(blocking, (int)Blocking.Right);
            change.Live.SetBlocking(Caller.By(by), Caller.Array(numbers, count), value);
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
            using var change = Source.Change(live);
            change.Live.SetMovers(Caller.Array(movers, count));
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
            ref ulong made = ref Caller.NewHandle(index);
            var (source, allowed) = (Source.Of(visibility), CLimits.Read(limits));
            var asked = IndexOptionsOf(new(options, optionCount)) with { Threads = allowed.MostThreads };
            var exact = source.Visibility;
            Conflict.Require(asked.Traits | exact.Traits);

            // An index with a memory limit of its own shares nothing.
            if (allowed.MemoryLimit is { } memory && memory != exact.MemoryLimit)
            {
                exact = new(exact.Scene, new() { By = exact.By, Targets = exact.Targets, MemoryLimit = memory });
            }

            made = Handles.Add(new Source(source.Scene, exact.BuildIndex(asked, allowed.Token)));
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
            var visibility = Handles.Get<Source>(index, "an index").Visibility;
            visibility.SaveIndex(visibility.IndexKind is null
                ? throw new BadHandleException("The handle is not that of an index.")
                : Caller.Text(path));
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
            ref ulong made = ref Caller.NewHandle(index);
            var (name, allowed) = (Caller.Text(path), CLimits.Read(limits));
            using var file = InputFile.Open(name);
            using var opened = SceneIndex.Open(file, name, allowed.MostThreads);
            var exact = new Visibility(opened.Scene, new() { MemoryLimit = allowed.MemoryLimit });
            made = Handles.Add(new Source(new(opened.Scene, []), exact.WithIndex(opened, allowed.Token)));
            return Status.Ok;
        }
        catch (Exception e)
        {
            return Fault.Of(e);
        }
    }

    private static IndexOptions IndexOptionsOf(Options options)
    {
        var (kind, usual) = (options.Text("kind")?.ToLowerInvariant() ?? "sample", new SampleOptions());
        var sample = kind != "sample" ? usual : new()
        {
            Error = options.Number<double>("error") ?? usual.Error,
            Confidence = options.Number<double>("confidence") ?? usual.Confidence,
            Everywhere = options.Flag("everywhere"),
            Samples = options.Number<int>("samples"),
            Seed = options.Number<int>("seed") ?? usual.Seed,
            ExpectedObservers = options.Number<long>("observers"),
            Layout = options.Choice<Layout>("layout") ?? usual.Layout,
        };
        var index = new IndexOptions
        {
            Kind = kind,
            Sample = sample with { Pieces = (kind is "sample" or "regions" ? options.Number<int>("pieces") : 1) ?? 1 },
            MaxFileBytes = kind == "lookup" ? options.Number<long>("size") : null,
            Slack = kind == "relaxed" ? options.Number<int>("slack") : null,
            Method = (kind == "relaxed" ? options.Choice<Relaxation>("method") : null) ?? Relaxation.Bands,
        };
        options.RefuseTheRest();
        return index;
    }

    private static int[]? Targets(int* targets, long count) =>
        targets is null && count == 0 ? null : [.. Caller.Array(targets, count)];
}
