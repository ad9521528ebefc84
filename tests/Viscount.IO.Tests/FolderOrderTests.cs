using System.Text.RegularExpressions;
using Viscount.Tests.Support;

namespace Viscount.IO.Tests;

/// <summary>Each folder is a namespace, so its using directives tell what it uses.</summary>
public partial class FolderOrderTests
{
    private static readonly string[] Order =
        [
            "Text", "Coordinates", "Features", "Wkt", "Csv", "Json", "Osm", "Gpx", "Dxf", "Gis", "Terrains", "Repair",
            "Reading", "Writing", "Pictures", "Rasters",
        ];

    [Fact]
    public void EachFolderUsesOnlyThoseBeforeIt()
    {
        var folders = new DirectoryInfo(Path.Combine(Shared.Root, "src", "Viscount.IO")).GetDirectories()
            .Where(folder => folder.Name is not ("bin" or "obj"))
            .ToList();
        Assert.Equal(Order.Order(), folders.Select(folder => folder.Name).Order());
        Assert.Empty(
            from folder in folders
            from file in folder.GetFiles("*.cs")
            from used in Using().Matches(File.ReadAllText(file.FullName)).Select(match => match.Groups[1].Value)
            where Array.IndexOf(Order, used) > Array.IndexOf(Order, folder.Name)
            select $"{folder.Name}/{file.Name} uses {used}");
    }

    [GeneratedRegex(@"using Viscount\.IO\.(\w+);")]
    private static partial Regex Using();
}
