using System.CommandLine;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Options;

/// <summary>--open and --one-way: which of the scene's segments block.</summary>
internal sealed class BlockingFlags
{
    private readonly Option<string> _open = Values.Option(
        "--open", "FILE", "These do not block: segment numbers, or object names with --by object, one a line");
    private readonly Option<string> _oneWay = Values.Option(
        "--one-way", "as-saved|open|closed", "Make one-way walls block from neither side or both [default: as-saved]");
    private readonly Option<string> _by;
    private readonly bool _ownsBy;

    /// <summary>A command that counts must have added its --by. Any other gets one that serves --open alone.</summary>
    public BlockingFlags(Command command)
    {
        command.Add(_open);
        command.Add(_oneWay);
        var by = command.Options.OfType<Option<string>>().FirstOrDefault(option => option.Name == "--by");
        _by = by ?? Values.Option("--by", "segment|object", "What --open lists [default: segment]");
        _ownsBy = by is null;
        if (_ownsBy)
        {
            command.Add(_by);
        }
    }

    /// <summary>Opens the list, and gives the scene's input the changes to make once it is read.</summary>
    public Input AddTo(Input input, Job job)
    {
        var by = job.Call.Choice(_by) == 1 ? CountBy.Objects : CountBy.Segments;
        input = input with { Options = input.Options with { OneWay = job.Call.Member<Doors>(_oneWay) ?? default } };
        var list = job.Call.GetValue(_open) is { } path ? job.Open(path) : null;
        if (list is null && _ownsBy && job.Call.GetValue(_by) is not null)
        {
            throw new UsageException($"here {_by.Name} only says what {_open.Name} lists; leave it out");
        }

        return list is null ? input : input with { Switch = scene => Open(scene, Read(job, list, scene, by), by) };
    }

    private static Scene Open(Scene scene, HashSet<int> open, CountBy by) =>
        scene.WithBlocking(Enumerable.Range(0, scene.Segments.Length).Select(
            segment => open.Contains(by == CountBy.Objects ? scene.ObjectOf(segment) : segment) ? Blocking.None
                : scene.Blocking.IsEmpty ? Blocking.Both
                : scene.Blocking[segment]));

    private HashSet<int> Read(Job job, Input list, Scene scene, CountBy by)
    {
        if (job.Index is { } index)
        {
            throw new UsageException(
                $"{job.SceneInput?.Name} is a {index.Kind} index, which holds answers for the walls that it was built "
                    + $"with; give {_open.Name} with the scene's own file, or when building the index");
        }

        // The reader's warning about an empty list speaks of targets, and to open nothing is no mistake.
        return [.. TargetFile.Read(list.Stream, scene, by, list.Options with { Warning = null })];
    }
}
