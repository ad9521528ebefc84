using System.Text;

namespace Viscount.IO.Tests;

/// <summary>Reads text as a file, a few bytes at a time so that every token is split somewhere.</summary>
internal static class Texts
{
    public static Stream Trickle(byte[] bytes) => new TrickleStream(bytes);

    public static Stream Trickle(string text) => Trickle(Encoding.UTF8.GetBytes(text));

    public static Scene Scene(string text, string? id = null, List<string>? warnings = null) =>
        SceneFile.Read(
            Trickle(text), new() { Name = "f", IdField = id, Warning = warnings is null ? null : warnings.Add });

    public static string[] Names(Scene scene) =>
        [.. Enumerable.Range(0, scene.Segments.Length).Select(s => scene.ObjectName(scene.ObjectOf(s)))];

    public static void Refused(string reason, Func<object> read) =>
        Assert.Contains(reason, Assert.Throws<InputException>(read).Message, StringComparison.Ordinal);

    private sealed class TrickleStream(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 1));
    }
}
