using System.Runtime.InteropServices;

namespace Viscount.Cli.Running;

/// <summary>
/// Deletes unfinished files and restores the cursor on Ctrl+C and similar signals, which then end the process as usual.
/// </summary>
internal sealed class Interrupts : IDisposable
{
    private static readonly Lock Gate = new();
    private static bool _tidied;

    private readonly PosixSignalRegistration[] _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Tidy),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Tidy),
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, Tidy),
        PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Tidy),
    ];

    public void Dispose()
    {
        foreach (var registration in _registrations)
        {
            registration.Dispose();
        }
    }

    private static void Tidy(PosixSignalContext context)
    {
        lock (Gate)
        {
            if (!_tidied)
            {
                _tidied = true;
                AtomicFile.AbandonAll();
                ProgressBar.RestoreCursor();
            }
        }
    }
}
