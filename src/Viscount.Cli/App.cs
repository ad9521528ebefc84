using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;
using System.Text;
using Viscount.Cli.Commands;
using Viscount.Cli.Running;

namespace Viscount.Cli;

/// <summary>
/// Parses a call, runs its command, and turns whatever goes wrong into one sentence and an exit code.
/// </summary>
internal static class App
{
    private const int BadInput = 1;
    private const int WrongCall = 2;

    private static readonly string[] Examples =
    [
        "viscount count town.geojson --at 7.4246,43.7384 --by object",
        "viscount visible walls.csv --observers cameras.csv -o seen.csv",
        "viscount count --help",
    ];

    public static int Run(string[] args, Terminal terminal)
    {
        // Messages give numbers as the output does, whatever the locale.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            Dispatch(args, terminal);
            return 0;
        }
        catch (IOException e) when (Terminal.IsClosedPipe(e))
        {
            return 0;
        }
        catch (Exception e)
        {
            var cause = e is AggregateException all ? all.Flatten().InnerExceptions[0] : e;
            terminal.Error.WriteLine($"viscount: {Describe(cause)}");
            return cause is UsageException ? WrongCall : BadInput;
        }
    }

    private static string Describe(Exception e) => e switch
    {
        UsageException or LimitException or IOException or MemoryLimitException => e.Message,
        OutOfMemoryException => "the machine ran out of memory; use a smaller scene, or a machine with more.",
        _ => $"this is a fault in viscount ({e.GetType().Name}: {e.Message.TrimEnd('.')}); please report it with "
            + "the input.",
    };

    private static void Dispatch(string[] args, Terminal terminal)
    {
        var root = new Command("viscount", "Counts exactly what can be seen from a point in a 2D scene of walls.")
        {
            new HelpOption(),
            new VersionOption(),
            new CountCommand(),
            new VisibleCommand(),
            new IsovistCommand(),
            new SkyCommand(),
            new RouteCommand(),
            new ExposureCommand(),
            new CoverCommand(),
            new VgaCommand(),
            new EstimateCommand(),
            new IndexCommand(),
            new InfoCommand(),
            new CellsCommand(),
            new MapCommand(),
            new GraphCommand(),
            new CheckCommand(),
            new RenderCommand(),
            new ViewCommand(),
            new GenerateCommand(),
        };

        // Without this, a field such as OpenStreetMap's @id would be taken for a file of arguments.
        var call =
            root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        var command = call.CommandResult.Command as ToolCommand;
        if (call.Errors.Count == 0 && call.Action is not null)
        {
            ShowHelpOrVersion(call, command?.Examples ?? Examples, terminal);
        }
        else if (command is null)
        {
            string problem = args is [] ? "no command is given" : $"\"{args[0]}\" is not a command";
            throw new UsageException(
                $"{problem}; use {string.Join(", ", root.Subcommands.Select(c => c.Name))} or --help");
        }
        else if (Mistake(call, command) is { } mistake)
        {
            throw new UsageException($"{mistake}; see viscount {command.Name} --help");
        }
        else
        {
            command.Execute(call, terminal);
        }
    }

    private static string? Mistake(ParseResult call, ToolCommand command)
    {
        // The parser hands a misspelt option to the first free argument, and then blames the words after it.
        var loose = command.Arguments.SelectMany(argument => call.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .Concat(call.UnmatchedTokens);
        if (loose.FirstOrDefault(word => word is ['-', _, ..] && !File.Exists(word)) is { } unknown)
        {
            return $"{command.Name} has no option {unknown}";
        }

        return call.UnmatchedTokens is [var extra, ..] ? $"\"{extra}\" is one argument too many"
            : command.Arguments.FirstOrDefault(
                argument => call.GetResult(argument) is not { Tokens.Count: > 0 }) is { } missing
                    ? $"{command.Name} needs its {missing.Name}"
            : call.Errors is [var error, ..] ? char.ToLowerInvariant(error.Message[0]) + error.Message[1..].TrimEnd('.')
            : null;
    }

    private static void ShowHelpOrVersion(ParseResult call, string[] examples, Terminal terminal)
    {
        using var writer = new StreamWriter(terminal.Output, new UTF8Encoding(false), leaveOpen: true);
        call.Invoke(new InvocationConfiguration
        {
            Output = writer,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        });
        if (call.Action is HelpAction)
        {
            writer.WriteLine("Examples:");
            foreach (string example in examples)
            {
                writer.WriteLine($"  {example}");
            }
        }
    }
}
