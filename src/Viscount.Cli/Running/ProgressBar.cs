using System.Diagnostics;
using Spectre.Console;

namespace Viscount.Cli.Running;

/// <summary>A bar on standard error, drawn by a thread of its own once the run has lasted a second.</summary>
internal sealed class ProgressBar(Terminal terminal) : IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LeastDelay = TimeSpan.FromSeconds(0.3);
    private static volatile bool _cursorHidden;

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Lock _gate = new();
    private readonly Forecast _forecast = new();
    private readonly ManualResetEventSlim _stop = new();
    private volatile State _state = new("", null);
    private Thread? _drawer;

    public static void RestoreCursor()
    {
        if (_cursorHidden)
        {
            Console.Error.WriteLine("\e[?25h");
        }
    }

    /// <summary>Says what is going on, and what fraction of it is done if that is known.</summary>
    public void Show(string activity, double? fraction = null)
    {
        lock (_gate)
        {
            if (_forecast.Advance(Stopwatch.GetElapsedTime(_started), fraction) is { } left)
            {
                WriteLine($"viscount: note: at this pace the work will take about {left} more.");
            }
        }

        if (!terminal.ShowsProgress)
        {
            return;
        }

        lock (_gate)
        {
            _state = new(activity, fraction);
            if (_drawer is null)
            {
                _stop.Reset();
                _drawer = new Thread(WaitAndDraw) { IsBackground = true };
                _drawer.Start();
            }
        }
    }

    /// <summary>Takes the bar off the screen until the next <see cref="Show"/>.</summary>
    public void Clear()
    {
        lock (_gate)
        {
            _stop.Set();
            _drawer?.Join();
            _drawer = null;
        }
    }

    /// <summary>Writes a line of standard error that the bar cannot run into.</summary>
    public void WriteLine(string line)
    {
        lock (_gate)
        {
            Clear();
            terminal.Error.WriteLine(line);
        }
    }

    public void Dispose() => Clear();

    private void WaitAndDraw()
    {
        var left = Delay - Stopwatch.GetElapsedTime(_started);
        if (!_stop.Wait(left > LeastDelay ? left : LeastDelay))
        {
            _cursorHidden = true;
            Draw();
            _cursorHidden = false;
        }
    }

    // The only method that names Spectre, so that a short run never loads it.
    private void Draw()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal.Error),
            Interactive = InteractionSupport.Yes,
            Ansi = AnsiSupport.Yes,
        });
        console.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn())
            .Start(context =>
        {
            var task = context.AddTask(_state.Activity, maxValue: 1);
            do
            {
                var (activity, fraction) = _state;
                (task.Description, task.IsIndeterminate, task.Value) =
                    (activity, fraction is null, Math.Min(fraction ?? 0, 0.999));
            }
            while (!_stop.Wait(100));
        });
    }

    private sealed record State(string Activity, double? Fraction);
}
