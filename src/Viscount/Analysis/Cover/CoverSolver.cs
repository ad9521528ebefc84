using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>The chosen sets in order of gain, the number of elements asked for, and the bounds of a cover.</summary>
internal sealed record CoverSolution(int[] Sets, int Wanted, int Lower, int Upper);

/// <summary>
/// Chooses sets: reduces the problem, starts from greedy choice, proves a bound, and searches the promising sets.
/// </summary>
/// <remarks>Every limit is a number of steps, never a time, so that the answer depends only on the input.</remarks>
internal sealed class CoverSolver(SetSystem whole, SplitMix random, CancellationToken cancellation)
{
    private const long MostSteps = 1_000_000_000, StepsForEachEntry = 50_000;

    // How many of each element's holders the search may use: those of the greatest worth.
    private const int Promising = 16;

    public static CoverSolution Solve(SetSystem system, CoverOptions options, CancellationToken cancellation)
    {
        if (system.Elements == 0)
        {
            return new([], 0, 0, 0);
        }

        var solver = new CoverSolver(system, new((ulong)options.Seed), cancellation);
        int wanted = Math.Max((int)Math.Ceiling((decimal)options.Share * system.Elements), 1);
        int most = options.Most ?? int.MaxValue, upper = system.Elements;
        int[] greedy = system.Greedy(wanted, int.MaxValue), sets = greedy;
        int lower = 1 + ((wanted - 1) / system.Sets.Max(set => set.Length));

        // Half as many sets as greedy choice takes are hardly ever enough, and Most would find them too.
        if (greedy.Length / 2 <= most)
        {
            (sets, lower) = solver.Fewest(wanted, greedy);
        }

        if (sets.Length > most)
        {
            int[][] known = [greedy[..most], system.Greedy(wanted, most, sets)];
            (sets, upper) = solver.Most(most, wanted, known.MaxBy(system.Covered)!);
            lower = upper < wanted ? Math.Max(lower, most + 1) : lower;
        }

        return new(system.Greedy(wanted, most, sets), wanted, lower, upper);
    }

    private static long Steps(SetSystem system) => Math.Min(StepsForEachEntry * system.Size, MostSteps);

    private static int[] Named(SetSystem system, int[] sets) => Array.ConvertAll(sets, set => system.Names[set]);

    /// <summary>Keeps each element's most promising holders, and some sets to start from.</summary>
    private static SetSystem Core(SetSystem system, Pricing pricing, int[] start)
    {
        var worths = pricing.Worths;
        int[] order = [.. Enumerable.Range(0, system.Sets.Length).OrderByDescending(set => worths[set])];
        var (isDropped, holders) = (new bool[order.Length], new int[system.Elements]);
        foreach (int set in order)
        {
            isDropped[set] = true;
            foreach (int element in system.Sets[set])
            {
                isDropped[set] &= ++holders[element] > Promising;
            }
        }

        Array.ForEach([.. start, .. pricing.Tried], set => isDropped[set] = false);
        return system.WithoutSets(isDropped);
    }

    private (int[] Sets, int Bound) Fewest(int wanted, int[] known)
    {
        bool coversAll = wanted == whole.Elements;
        var system = new Dominance(cancellation).Reduce(whole, coversAll);
        wanted = coversAll ? system.Elements : wanted;
        var pricing = new Pricing(system, cancellation);
        int bound = Math.Max(pricing.Fewest(wanted, known.Length), 1);
        system = Core(system, pricing, system.Greedy(wanted, int.MaxValue));
        system = coversAll ? new Dominance(cancellation).Reduce(system, coversAll) : system;
        wanted = coversAll ? system.Elements : wanted;
        int[] start = system.Greedy(wanted, int.MaxValue);
        int[] found = coversAll
            ? WeightingSearch.Run(system, start, bound, Steps(system), random, cancellation)
            : new Annealing(system, start, random, cancellation).Fewest(wanted, bound, Steps(system));
        return (found.Length < known.Length ? Named(system, found) : known, bound);
    }

    private (int[] Sets, int Bound) Most(int most, int wanted, int[] known)
    {
        var system = new Dominance(cancellation).Reduce(whole, coversAll: false);
        var pricing = new Pricing(system, cancellation);
        int covered = whole.Covered(known), bound = pricing.Most(most, covered);
        system = Core(system, pricing, system.Greedy(wanted, most));
        var annealing = new Annealing(system, system.Greedy(wanted, most), random, cancellation);
        int[] found = annealing.Most(Math.Min(bound, wanted), Steps(system));
        return (system.Covered(found) > covered ? Named(system, found) : known, bound);
    }
}
