using System.Diagnostics;
using System.Runtime.InteropServices;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Partitions;

/// <summary>Collects the nodes of trees as they are grown.</summary>
/// <remarks>
/// A slot says where a link is stored: 0 for the root of the tree being grown, 2i + 1 and 2i + 2 for the children of
/// node i.
/// </remarks>
internal sealed class TreeWriter(bool keepsSets)
{
    private readonly List<Node> _nodes = [];
    private readonly List<int> _roots = [];
    private readonly List<int> _gains = keepsSets ? [-1] : [];
    private readonly List<int> _gained = [];
    private readonly Dictionary<Bracket, int> _brackets = [];

    public int Trees => _roots.Count;

    public long Bytes => (12L * _nodes.Count) + (4L * _gains.Count) + (4L * _gained.Count);

    /// <summary>Puts a node in a slot, and returns the slot of its left child. The right child's is the next.</summary>
    public int AddNode(int slot, int line)
    {
        Link(slot, _nodes.Count);
        _nodes.Add(new(line, 0, 0));
        _gains.AddRange(keepsSets ? [-1, -1] : ReadOnlySpan<int>.Empty);
        return (2 * _nodes.Count) - 1;
    }

    public void AddLeaf(int slot, Bracket bracket)
    {
        _brackets.TryAdd(bracket, _brackets.Count);
        Link(slot, ~_brackets[bracket]);
    }

    public void AddGains(int slot, List<int> targets)
    {
        if (keepsSets && targets.Count > 0)
        {
            _gains[slot] = _gained.Count;
            _gained.AddRange(targets);
            _gained[^1] = ~_gained[^1];
        }
    }

    /// <summary>The trees, with only the lines that they use.</summary>
    public CellTree Finish(LineTable lines)
    {
        if (!keepsSets && _brackets.TryGetValue(default, out int empty))
        {
            MergeEmptyLeaves(~empty);
        }

        List<Line> used = [.. lines.Lines[..3]];
        int[] numbers = new int[lines.Count];
        foreach (ref var node in CollectionsMarshal.AsSpan(_nodes))
        {
            if (numbers[node.Line] == 0)
            {
                numbers[node.Line] = used.Count;
                used.Add(lines.Lines[node.Line]);
            }

            node.Line = numbers[node.Line];
        }

        return new(
            new(lines.Segments, lines.Origin, [.. used]),
            Trimmed(_nodes),
            [.. _roots],
            [.. _brackets.OrderBy(pair => pair.Value).Select(pair => pair.Key)],
            Trimmed(_gains),
            Trimmed(_gained));
    }

    private static T[] Trimmed<T>(List<T> list)
    {
        var array = LargeArray.Uninitialized<T>(list.Count);
        list.CopyTo(array);
        return array;
    }

    private void Link(int slot, int link)
    {
        if (slot == 0)
        {
            _roots.Add(link);
            return;
        }

        Debug.Assert(link < 0 || link > (slot - 1) / 2, "A node comes before its children.");
        ref var node = ref CollectionsMarshal.AsSpan(_nodes)[(slot - 1) / 2];
        node = slot % 2 == 1 ? node with { Left = link } : node with { Right = link };
    }

    /// <summary>
    /// Merges sibling leaves from which nothing is seen. That is safe, because a target hidden on both sides of a line
    /// is hidden on the line too. Other equal leaves must stay apart: a target seen from both sides of a line can be
    /// edge-on, or behind a gap of zero width, from the line itself.
    /// </summary>
    private void MergeEmptyLeaves(int empty)
    {
        var nodes = CollectionsMarshal.AsSpan(_nodes);
        int[] links = new int[nodes.Length];
        int Renumbered(int link) => link < 0 ? link : links[link];
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            links[i] = Renumbered(nodes[i].Left) == empty && Renumbered(nodes[i].Right) == empty ? empty : 0;
        }

        int kept = 0;
        foreach (ref int link in links.AsSpan())
        {
            link = link == empty ? empty : kept++;
        }

        for (int i = 0; i < nodes.Length; i++)
        {
            if (links[i] != empty)
            {
                nodes[links[i]] = new(nodes[i].Line, Renumbered(nodes[i].Left), Renumbered(nodes[i].Right));
            }
        }

        CollectionsMarshal.SetCount(_nodes, kept);
        foreach (ref int root in CollectionsMarshal.AsSpan(_roots))
        {
            root = Renumbered(root);
        }
    }
}
