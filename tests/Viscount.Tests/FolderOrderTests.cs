using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Viscount.Tests.Support;

namespace Viscount.Tests;

/// <summary>
/// Asks the compiler where each name is declared, since public types share a namespace and partial ones span folders.
/// </summary>
[OneProcessor("It reads source code.")]
public class FolderOrderTests
{
    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using "
        + "System.IO; "
        + "global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";

    private static readonly string[] Order =
    [
        "Runtime", "Geometry", "Scenes", "Mesh", "Engines", "Planning", "Queries", "Events", "Partitions", "Sampling",
        "Analysis", "Storage",
    ];

    [Fact]
    public void EachFolderUsesOnlyThoseAboveIt()
    {
        string root = Path.Combine(Shared.Root, "src", "Viscount");
        var files = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
            .Where(path => Folder(path) is not ("bin" or "obj"))
            .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(root, path)));

        Assert.Equal(Order.Order(), files.Keys.Select(Folder).Distinct().Order());
        string[] breaches = Breaches(files);
        Assert.True(breaches.Length == 0, string.Join('\n', breaches));
    }

    [Fact]
    public void AMemberDeclaredInALaterFolderIsABreach() => Assert.Equal(
        ["Mesh/A.cs uses Save of Storage/A.cs"],
        Breaches(new()
        {
            ["Mesh/A.cs"] = "partial class A { A Build() => Save(); }",
            ["Storage/A.cs"] = "partial class A { A Save() => Build(); }",
        }));

    private static string[] Breaches(Dictionary<string, string> files)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key)).ToArray();
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation =
            CSharpCompilation.Create("Sources", [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], references);

        return [.. (
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let symbol = model.GetSymbolInfo(name).Symbol
            where symbol is not (null or INamespaceSymbol)
            let home = symbol.DeclaringSyntaxReferences.Select(place => place.SyntaxTree.FilePath).MinBy(Rank)
            where home is not null && Rank(home) > Rank(tree.FilePath)
            select $"{tree.FilePath} uses {symbol.Name} of {home}").Distinct()];
    }

    private static string Folder(string path) => path.Split('/')[0];

    private static int Rank(string path) => Array.IndexOf(Order, Folder(path));
}
