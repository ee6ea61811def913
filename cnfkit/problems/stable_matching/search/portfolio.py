"""Which bounds, heuristics and formulas the search uses, for each kind of market."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count, islice
from random import Random
from typing import NoReturn

from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Worker, with_decaying_share
from cnfkit.core.problem import Problem
from cnfkit.problems.stable_matching.arrays import Lists
from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market, placed
from cnfkit.problems.stable_matching.objectives import REGRET, SIZE, SUMS, Goal, value
from cnfkit.problems.stable_matching.search import flows
from cnfkit.problems.stable_matching.search.alternating_paths import larger_matchings
from cnfkit.problems.stable_matching.search.gale_shapley import gale_shapley, redrawn_matchings
from cnfkit.problems.stable_matching.search.pruning import pruned
from cnfkit.problems.stable_matching.search.roth_peranson import roth_peranson
from cnfkit.support.errors import LimitError
from cnfkit.support.steps import Steps, run_to_end

# Blocking pairs rule out pruning. Past this many pairs, the formulas then take gigabytes.
_MOST_UNPRUNED_PAIRS = 150_000
_ROUNDS_WITHOUT_A_SOLVER = 100
# Up to this many couples are quickly placed by any formula.
FEW_COUPLES = 10


def workers(
    market: Market,
    goal: Goal,
    bounds: Bounds,
    options: EncodeOptions,
    offer: Callable[[Assignment], bool],
    reduced: Callable[[Market, bool], Problem],
) -> list[Worker]:
    """`offer` hands a matching to the bounds, or returns False if it is too small or too unstable.

    `reduced` makes the problem for a pruned market, and is told whether to use the model `cutoff`.
    """
    lottery = _lottery(market, options.seed)
    solvers = [Worker(Method.PRIMAL), Worker(Method.MAXSAT, 2)]
    if market.is_one_sided and not market.couples:  # Flows alone find the optimum.
        drawn = sorted(market.applicants, key=lambda applicant: lottery[applicant.members[0]])
        market = replace(market, applicants=drawn)
        offer(largest := run_to_end(flows.most_placed(market)))
        _bound_size(goal, bounds, placed(largest))
        if goal.prefer == REGRET:
            return [Worker.heuristic(_least_regret(market, goal, bounds, offer), 8), *solvers]
        if goal.prefer in SUMS and not bounds.closed:
            run_to_end(_least_ranks(market, goal, bounds, offer))
        return solvers

    if not market.couples:
        offer(gale_shapley(market, lottery))
    if not goal.max_blocking and options.symmetry is not False:
        market = pruned(market)
        # With many couples, `order` is far slower than `cutoff`.
        cutoffs = market.couples > FEW_COUPLES and options.encoding == "order" and not options.card
        problem = reduced(market, cutoffs)
        solvers = [replace(solver, reduced=problem) for solver in solvers]
        if cutoffs and not Lists.of([*market.applicants, *market.hospitals]).has_ties.any():
            solvers.pop()  # The stable matchings are few, and cores would only repeat the work.
    _bound_size(goal, bounds, flows.most_placeable(market))

    pairs = sum(len(hospital.ranks) for hospital in market.hospitals)
    if market.couples and goal.max_blocking and pairs > _MOST_UNPRUNED_PAIRS:
        for _ in islice(candidates(market, goal, options.seed, offer), _ROUNDS_WITHOUT_A_SOLVER):
            if bounds.reaches(None):
                return [Worker(Method.PRIMAL, subproblem=_too_large)]
    steps = candidates(market, goal, options.seed, offer)
    if market.couples:
        proposals = Worker.heuristic(with_decaying_share(steps, 2))
        return [proposals, *solvers] if market.couples > FEW_COUPLES else solvers
    if goal.prefer == SIZE:
        return [Worker.heuristic(steps, 4), *solvers]
    if goal.prefer in SUMS and Lists.of(market.hospitals).has_ties.any():
        steps = with_decaying_share(_least_ranks(market, goal, bounds, offer), 2)
        return [Worker.heuristic(steps), *solvers]
    return solvers


def candidates(
    market: Market, goal: Goal, seed: int, found: Callable[[Assignment], object]
) -> Steps:
    """Find large matchings that are likely to be stable."""

    def if_stable_enough(assignment: Assignment, blocking: int) -> None:
        if blocking <= goal.max_blocking:
            found(assignment)

    if market.couples:
        yield from roth_peranson(market, goal.couples_rule, seed, if_stable_enough)
    elif market.is_one_sided:
        found(run_to_end(flows.most_placed(market)))
    elif market.supervisors:
        yield from redrawn_matchings(market, seed, _lottery(market, seed), found)
    else:
        found(start := gale_shapley(market, _lottery(market, seed)))
        yield from larger_matchings(market, start, seed, found)


def _least_regret(
    market: Market, goal: Goal, bounds: Bounds, offer: Callable[[Assignment], bool]
) -> Steps:
    for worst in count(1):
        needed = [] if goal.max_blocking else flows.unrefusable(market, worst)
        assignment = yield from flows.most_placed_within(market, worst, needed)
        if placed(assignment) < (goal.k or 0) or any(assignment[r] == NO_POST for r in needed):
            bounds.refute(worst, "flow")
        elif offer(assignment):
            return


def _least_ranks(
    market: Market, goal: Goal, bounds: Bounds, offer: Callable[[Assignment], bool]
) -> Steps:
    assignment = yield from flows.least_ranks(market, *SUMS[goal.prefer], goal.k or 0)
    offer(assignment)
    bounds.prove(value(market, assignment, goal.prefer), "flow")


def _bound_size(goal: Goal, bounds: Bounds, most: int) -> None:
    if most < (goal.k or 0):
        bounds.refute(None, "matching")
    elif goal.prefer == SIZE:
        bounds.prove(most, "matching")


def _lottery(market: Market, seed: int) -> list[float]:
    """Who wins a tie: the lowest. With the seed 0, that is whoever comes first in the file."""
    count, random = len(market.residents), Random(seed)
    return [random.random() if seed else r / count for r in range(count)]


def _too_large(k: int) -> NoReturn:
    raise LimitError("with blocking pairs, the market is too large to search for a better one")
