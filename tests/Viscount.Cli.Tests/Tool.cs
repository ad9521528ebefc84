using System.Globalization;
using System.Text;
using Viscount.Cli.Running;

namespace Viscount.Cli.Tests;

/// <summary>Runs the tool inside the test's process.</summary>
internal static class Tool
{
    /// <summary>A square room, and behind its east wall a shed.</summary>
    public const string Room =
        "x1,y1,x2,y2,object\n-2,-2,2,-2,room\n2,-2,2,2,room\n2,2,-2,2,room\n-2,2,-2,-2,room\n5,-1,5,1,=shed\n";

    public static string Town => Sample("town.geojson");

    /// <summary>The path of a sample scene.</summary>
    public static string Sample(string name) => Path.Combine(AppContext.BaseDirectory, "Samples", name);

    /// <summary>The numbers in a row, between commas or spaces.</summary>
    public static double[] Numbers(string row) =>
        [.. row.Split(',', ' ').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

    public static (int Exit, string Output, string Error) Run(string input, params string[] args) =>
        Run(new MemoryStream(Encoding.UTF8.GetBytes(input)), args);

    public static (int Exit, string Output, string Error) Run(Stream input, params string[] args)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter { NewLine = "\n" };
        int exit = App.Run(args, new Terminal(input, output, () => error));
        return (exit, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>Runs a command on <see cref="Room"/>.</summary>
    public static (int Exit, string Output, string Error) InRoom(string command, params string[] args) =>
        Run(Room, [command, "-", "--from", "csv", .. args]);
}
