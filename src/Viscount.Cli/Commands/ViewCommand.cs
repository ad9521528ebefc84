using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.Cli.Viewer;

namespace Viscount.Cli.Commands;

internal sealed class ViewCommand : ToolCommand
{
    private readonly Option<string> _port =
        Values.Option("--port", "N", "The port on 127.0.0.1 [default: any free one]");
    private readonly Option<bool> _noOpen =
        new("--no-open") { Description = "Only print the address; open no browser", Arity = ArgumentArity.Zero };
    private readonly SceneFlags _scene;

    public ViewCommand()
        : base("view", "Explore a scene in the browser, until Ctrl+C", [])
    {
        Add(_port);
        Add(_noOpen);
        _scene = new(this);
        AddCommonOptions();
    }

    public override string[] Examples =>
        ["viscount view town.geojson --id name", "viscount view level.dd2vtt --port 8080 --no-open"];

    protected override void Run(Job job)
    {
        int port = (int)(job.Call.Whole(_port, 0, ushort.MaxValue) ?? 0);
        var input = _scene.Open(job);
        var scene = job.LoadScene(input);
        job.Progress.Show("Preparing the scene");
        var api = new ViewerApi(
            new(Path.GetFileName(input.Name), scene, [], job.MemoryLimit)
            {
                Eye = job.Eye,
                Doors = job.Index is null ? DoorSet.Find(scene, input.Stream, input.Options) : null,
            },
            new() { Threads = job.Threads },
            job.MemoryLimit)
        {
            Reading = input.Options,
        };
        var server = ViewerServer.Start(api, port).GetAwaiter().GetResult();
        job.Note($"the viewer runs until Ctrl+C");
        var output = job.OpenOutput();
        output.Write(Encoding.UTF8.GetBytes($"{server.Address}\n"));
        output.Flush();
        if (!job.Call.GetValue(_noOpen))
        {
            OpenBrowser(job, server.Address);
        }

        Thread.Sleep(Timeout.Infinite);
        GC.KeepAlive(server);
    }

    private static void OpenBrowser(Job job, Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            job.Note($"no browser could be started; open the address yourself");
        }
    }
}
