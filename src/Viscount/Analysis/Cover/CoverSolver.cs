using System.Diagnostics;
using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>The answer to a covering problem, with the bounds that were proven.</summary>
/// <param name="Sets">The chosen sets, in the order in which the greedy algorithm would take them.</param>
/// <param name="Wanted">The number of elements that were to be covered.</param>
/// <param name="Lower">No fewer sets than this cover the wanted number of elements.</param>
/// <param name="Upper">No choice within the limit on the number of sets covers more elements than this.</param>
internal sealed record CoverSolution(int[] Sets, int Wanted, int Lower, int Upper);

/// <summary>
/// Solves unicost set cover, partial cover and maximum coverage heuristically, and proves how far from the optimum the
/// answer can be. Each set is what one candidate sees, and each element is a target.
/// </summary>
/// <remarks>
/// <para>
/// The greedy algorithm gives a first solution. <see cref="Dominance"/> then shrinks the problem, and
/// <see cref="LagrangianDual"/> gives a bound and reduced costs. The sets with the best reduced costs form the core
/// problem, on which a local search runs until it meets the bound or spends its budget:
/// <see cref="RowWeightingSearch"/> if every element must be covered, and <see cref="Annealing"/> otherwise.
/// </para>
/// <para>
/// Every budget is a number of steps, never a time, so that the answer depends only on the input and the seed.
/// </para>
/// </remarks>
internal sealed class CoverSolver(SetSystem original, SplitMix random, CancellationToken cancellation)
{
    // The local search's budget: in all, and for each pair of a set and one of its elements.
    private const long MostSteps = 1_000_000_000, StepsForEachEntry = 50_000;

    // For each element, the core problem keeps this many of the sets that contain it: those of least reduced cost.
    private const int CoreSetsForEachElement = 16;

    public static CoverSolution Solve(SetSystem system, CoverOptions options, CancellationToken cancellation)
    {
        if (system.Elements == 0)
        {
            return new([], 0, 0, 0);
        }

        Debug.Assert(
            system.Sets.All(set => set.Zip(set.Skip(1)).All(pair => pair.First < pair.Second)),
            "Each set's elements ascend, as the binary searches for dominance require.");
        var solver = new CoverSolver(system, new((ulong)options.Seed), cancellation);
        int wanted = Math.Max((int)Math.Ceiling((decimal)options.Share * system.Elements), 1);
        int most = options.Most ?? int.MaxValue, upper = system.Elements;
        int[] greedy = system.Greedy(wanted, int.MaxValue), sets = greedy;

        // The trivial lower bound: no set covers more than the largest does.
        int lower = 1 + ((wanted - 1) / system.Sets.Max(set => set.Length));

        // Minimizing the number of sets is skipped if the limit is under half of the greedy solution. So few are hardly
        // ever enough, and if they are, the search for maximum coverage can find them too.
        if (greedy.Length / 2 <= most)
        {
            (sets, lower) = solver.Fewest(wanted, greedy);
            Debug.Assert(system.Covered(sets) >= wanted, "A solution of the reduced problem solves the original.");
        }

        // If the limit is too low for the solution found, the problem becomes maximum coverage within that limit.
        if (sets.Length > most)
        {
            int[][] known = [greedy[..most], system.Greedy(wanted, most, sets)];
            (sets, upper) = solver.Most(most, wanted, known.MaxBy(system.Covered)!);
            lower = upper < wanted ? Math.Max(lower, most + 1) : lower;
        }

        return new(system.Greedy(wanted, most, sets), wanted, lower, upper);
    }

    private static long StepBudget(SetSystem system) => Math.Min(StepsForEachEntry * system.Size, MostSteps);

    private static int[] InOriginalNumbers(SetSystem system, int[] sets) =>
        Array.ConvertAll(sets, set => system.OriginalNumbers[set]);

    /// <summary>
    /// The smaller problem that the local search works on. It keeps each element's sets of least reduced cost, the core
    /// of the Lagrangian dual, and the sets of a starting solution.
    /// </summary>
    private static SetSystem CoreProblem(SetSystem system, LagrangianDual dual, int[] start)
    {
        var sums = dual.MultiplierSums;
        int[] order = [.. Enumerable.Range(0, system.Sets.Length).OrderByDescending(set => sums[set])];
        var (isDropped, setsSoFar) = (new bool[order.Length], new int[system.Elements]);
        foreach (int set in order)
        {
            isDropped[set] = true;
            foreach (int element in system.Sets[set])
            {
                isDropped[set] &= ++setsSoFar[element] > CoreSetsForEachElement;
            }
        }

        Array.ForEach([.. start, .. dual.Core], set => isDropped[set] = false);
        return system.WithoutSets(isDropped);
    }

    /// <summary>
    /// Minimizes the number of sets that cover the wanted number of elements. Returns a solution no worse than the
    /// known one, and a lower bound on the size of any.
    /// </summary>
    private (int[] Sets, int Bound) Fewest(int wanted, int[] known)
    {
        bool coversAll = wanted == original.Elements;
        var system = new Dominance(cancellation).Reduce(original, coversAll);
        wanted = coversAll ? system.Elements : wanted;
        var dual = new LagrangianDual(system, cancellation);
        int bound = Math.Max(dual.Fewest(wanted, known.Length), 1);
        system = CoreProblem(system, dual, system.Greedy(wanted, int.MaxValue));
        system = coversAll ? new Dominance(cancellation).Reduce(system, coversAll) : system;
        wanted = coversAll ? system.Elements : wanted;
        int[] start = system.Greedy(wanted, int.MaxValue);
        int[] found = coversAll
            ? RowWeightingSearch.Run(system, start, bound, StepBudget(system), random, cancellation)
            : new Annealing(system, start, random, cancellation).Fewest(wanted, bound, StepBudget(system));
        Debug.Assert(bound <= Math.Min(found.Length, known.Length), "No solution has fewer sets than the lower bound.");
        return (found.Length < known.Length ? InOriginalNumbers(system, found) : known, bound);
    }

    /// <summary>
    /// Maximizes the elements that a given number of sets cover, stopping at the wanted number. Returns a solution no
    /// worse than the known one, and an upper bound on the coverage of any.
    /// </summary>
    private (int[] Sets, int Bound) Most(int most, int wanted, int[] known)
    {
        var system = new Dominance(cancellation).Reduce(original, coversAll: false);
        var dual = new LagrangianDual(system, cancellation);
        int covered = original.Covered(known), bound = dual.Most(most, covered);
        system = CoreProblem(system, dual, system.Greedy(wanted, most));
        var annealing = new Annealing(system, system.Greedy(wanted, most), random, cancellation);
        int[] found = annealing.Most(Math.Min(bound, wanted), StepBudget(system));
        Debug.Assert(
            bound >= Math.Max(system.Covered(found), covered), "No solution covers more than the upper bound.");
        return (system.Covered(found) > covered ? InOriginalNumbers(system, found) : known, bound);
    }
}
