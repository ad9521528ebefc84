using Viscount.Partitions;
using Viscount.Scenes;

namespace Viscount.Storage;

/// <summary>
/// The sections of a <see cref="CellTree"/>. Reading checks that every link points forwards and every list ends within
/// its array, so that no query can loop or read out of bounds.
/// </summary>
internal static class TreeSections
{
    public const string Pieces = "pieces";
    private const string Nodes = "nodes";
    private const string Roots = "roots";
    private const string Brackets = "labels";
    private const string Gains = "gains";
    private const string Gained = "gained";
    private const string FirstTree = "first-tree";
    private const int Block = 1 << 18;

    public static void Add(IndexWriter writer, Scene scene, CellTree tree)
    {
        LineSections.Add(writer, scene, tree.Lines);
        writer.Add(Nodes, tree.Nodes);
        writer.Add<int>(Roots, tree.Roots);
        writer.Add<Bracket>(Brackets, tree.Brackets);
    }

    public static void AddSets(IndexWriter writer, CellTree tree)
    {
        writer.Add(Gains, tree.Gains);
        writer.Add(Gained, tree.Gained);
    }

    public static void AddParts(IndexWriter writer, Regions regions)
    {
        writer.AddValue(Pieces, regions.Parts);
        writer.Add<int>(FirstTree, regions.FirstTree);
    }

    /// <summary>One tree without sets, whose brackets are at most a slack wide.</summary>
    public static CellTree Read(IndexFile file, TargetSet targets, int slack) =>
        Read(file, trees: 1, targets.Count, slack);

    public static CellTree ReadWithSets(IndexFile file, TargetSet targets)
    {
        var tree = Read(file, targets, slack: 0) with { Gains = file.Map<int>(Gains), Gained = file.Map<int>(Gained) };
        bool AreTargets(ReadOnlySpan<int> gained)
        {
            foreach (int target in gained)
            {
                if (!targets.Contains(target < 0 ? ~target : target))
                {
                    return false;
                }
            }

            return true;
        }

        file.Require(
            tree.Gained.Span is [] or [.., < 0] && AllBlocks(file, tree.Gained, (gained, _) => AreTargets(gained)),
            Gained);
        file.Require(
            tree.Gains.Length == (2L * tree.Nodes.Length) + 1
                && AllBlocks(
                    file, tree.Gains, (gains, _) => !gains.ContainsAnyExceptInRange(-1, tree.Gained.Length - 1)),
            Gains);
        return tree;
    }

    /// <summary>The regions of a list of this many segments.</summary>
    public static Regions ReadRegions(IndexFile file, int segments)
    {
        var (parts, first) = (file.Value<int>(Pieces), file.Copy<int>(FirstTree));
        file.Require(parts >= 1, Pieces);
        file.Require(
            first.Length == segments + 1 && first[0] == 0
                && first.Skip(1).Zip(first).All(pair => pair.First >= pair.Second),
            FirstTree);
        return new(Read(file, first[^1], mostCount: 1, slack: 0), first, parts);
    }

    private static CellTree Read(IndexFile file, int trees, int mostCount, int slack)
    {
        var tree = new CellTree(
            LineSections.Read(file),
            file.Map<Node>(Nodes),
            file.Copy<int>(Roots),
            file.Copy<Bracket>(Brackets),
            default,
            default);
        var (lines, nodes, brackets) = (tree.Lines.Count, tree.Nodes.Length, tree.Brackets.Length);
        bool IsLink(int link, int parent) => link < 0 ? ~link < brackets : link > parent && link < nodes;
        bool AreNodes(ReadOnlySpan<Node> block, int start)
        {
            for (int i = 0; i < block.Length; i++)
            {
                if ((uint)block[i].Line >= lines || !IsLink(block[i].Left, start + i)
                    || !IsLink(block[i].Right, start + i))
                {
                    return false;
                }
            }

            return true;
        }

        file.Require(
            tree.Brackets.All(bracket => bracket.Low >= 0 && bracket.Low <= bracket.High && bracket.High <= mostCount
                && bracket.High - bracket.Low <= slack),
            Brackets);
        file.Require(tree.Roots.Length == trees && tree.Roots.All(root => IsLink(root, -1)), Roots);
        file.Require(AllBlocks(file, tree.Nodes, AreNodes), Nodes);
        return tree;
    }

    private static bool AllBlocks<T>(
        IndexFile file, ReadOnlyMemory<T> values, Func<ReadOnlySpan<T>, int, bool> passes) =>
        file.All(
            (values.Length / Block) + 1,
            i => passes(values.Span.Slice(i * Block, Math.Min(Block, values.Length - (i * Block))), i * Block));
}
