"""Which bounds, heuristics and formulas the search uses, for each kind of market."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count, islice
from random import Random
from typing import TYPE_CHECKING, NoReturn

from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Worker, with_decaying_share
from cnfkit.problems.stable_matching import objectives
from cnfkit.problems.stable_matching.market import (
    NO_POST,
    Applicant,
    Assignment,
    Hospital,
    Market,
    placed,
)
from cnfkit.problems.stable_matching.objectives import REGRET, SIZE, SUMS
from cnfkit.problems.stable_matching.search import flows, gale_shapley
from cnfkit.problems.stable_matching.search.pruning import pruned
from cnfkit.problems.stable_matching.search.roth_peranson import roth_peranson
from cnfkit.support.errors import LimitError

if TYPE_CHECKING:
    from cnfkit.problems.stable_matching.problem import StableMatching

# Blocking pairs rule out pruning. Past this many pairs, the formulas then take gigabytes.
_MOST_UNPRUNED_PAIRS = 150_000
_ROUNDS_IN_PLACE_OF_A_SOLVER = 100
# Up to this many couples are quickly placed by any formula.
FEW_COUPLES = 10


class Portfolio:
    def __init__(self, problem: "StableMatching", bounds: Bounds, options: EncodeOptions) -> None:
        self._problem, self._bounds, self._options = problem, bounds, options
        self._market = problem.market

    def workers(self) -> list[Worker]:
        problem, market, options = self._problem, self._market, self._options
        if market.is_one_sided and not market.couples:
            return self._by_flows()
        if not market.couples:
            self._offer(gale_shapley.gale_shapley(market, _lottery(market, options.seed)))
        if not problem.max_blocking and options.symmetry is not False:
            self._market = pruned(market)
            problem = replace(problem, market=self._market, with_cutoffs=self._suits_cutoffs())
        self._bound_size(most_placeable(self._market))
        if market.couples and problem.max_blocking and self._is_huge():
            for _ in islice(self._heuristic(), _ROUNDS_IN_PLACE_OF_A_SOLVER):
                if self._bounds.reaches(None):
                    return [Worker(Method.PRIMAL, subproblem=_too_large)]
        return [*self._heuristics(), *self._solvers(problem)]

    def _by_flows(self) -> list[Worker]:
        """Where only the residents rank, flows solve every objective but regret."""
        lots, prefer = _lottery(self._market, self._options.seed), self._problem.prefer
        drawn = sorted(self._market.applicants, key=lambda applicant: lots[applicant.members[0]])
        self._market = market = replace(self._market, applicants=drawn)
        self._offer(largest := flows.finished(flows.most_placed(market, by_rank=True)))
        self._bound_size(placed(largest))
        if prefer in SUMS and not self._bounds.closed:
            for _ in self._least_ranks():
                pass
        heuristics = [Worker.heuristic(self._least_regret(), 8)] if prefer == REGRET else []
        return [*heuristics, *self._solvers(self._problem)]

    def _least_regret(self) -> Steps:
        market, k = self._market, self._problem.k or 0
        for worst in count(1):
            needed = [] if self._problem.max_blocking else flows.unrefusable(market, worst)
            assignment = yield from flows.most_placed_within(market, worst, needed)
            if placed(assignment) < k or any(assignment[r] == NO_POST for r in needed):
                self._bounds.refute(worst, "flow")
            elif self._offer(assignment):
                return

    def _heuristics(self) -> list[Worker]:
        market, prefer = self._market, self._problem.prefer
        if market.couples:
            proposals = Worker.heuristic(with_decaying_share(self._heuristic(), 2))
            return [proposals] if market.couples > FEW_COUPLES else []
        if prefer == SIZE:
            return [Worker.heuristic(self._heuristic(), 4)]
        if prefer in SUMS and _has_ties(market.hospitals):
            return [Worker.heuristic(with_decaying_share(self._least_ranks(), 2))]
        return []

    def _solvers(self, problem: "StableMatching") -> list[Worker]:
        primal = Worker(Method.PRIMAL, reduced=problem)
        # Without ties the stable matchings are few, and cores would only repeat the work.
        market = self._market
        if problem.with_cutoffs and not _has_ties([*market.applicants, *market.hospitals]):
            return [primal]
        return [primal, Worker(Method.MAXSAT, 2, reduced=problem)]

    def _heuristic(self) -> Steps:
        for step in candidates(self._problem, self._market, self._options.seed):
            if isinstance(step, float):
                yield step
            else:
                self._offer(step)

    def _least_ranks(self) -> Steps:
        prefer, least = self._problem.prefer, self._problem.k or 0
        assignment = yield from flows.least_ranks(self._market, *SUMS[prefer], least)
        self._offer(assignment)
        self._bounds.prove(objectives.value(self._market, assignment, prefer), "flow")

    def _bound_size(self, most: int) -> None:
        if most < (self._problem.k or 0):
            self._bounds.refute(None, "matching")
        elif self._problem.maximise:
            self._bounds.prove(most, "matching")

    def _suits_cutoffs(self) -> bool:
        """Whether `cutoff` should stand in for `order`, which is far slower with couples."""
        options = self._options
        return (
            self._market.couples > FEW_COUPLES and options.encoding == "order" and not options.card
        )

    def _is_huge(self) -> bool:
        return sum(len(h.ranks) for h in self._market.hospitals) > _MOST_UNPRUNED_PAIRS

    def _offer(self, assignment: Assignment) -> bool:
        """Returns False if it is too small or too unstable."""
        problem = self._problem
        if fits := problem.admits(assignment):
            self._bounds.offer(problem.solution_of(assignment))
        return fits


def candidates(
    problem: "StableMatching", market: Market, seed: int
) -> Iterator[Assignment | float]:
    """Large matchings that are likely to be stable, and in between estimates of seconds."""
    if market.couples:
        for assignment, blocking, seconds in roth_peranson(market, problem.couples_rule, seed):
            if blocking <= problem.max_blocking:
                yield assignment
            yield seconds
    elif market.is_one_sided:
        yield flows.finished(flows.most_placed(market, by_rank=True))
    elif market.supervisors:
        yield from gale_shapley.redrawn_matchings(market, seed, _lottery(market, seed))
    else:
        yield (start := gale_shapley.gale_shapley(market, _lottery(market, seed)))
        yield from gale_shapley.larger_matchings(market, start, seed)


def most_placeable(market: Market) -> int:
    """The size of a largest matching, stable or not. With couples, it may be too high."""
    if market.supervisors:
        return placed(flows.finished(flows.most_placed(market, by_rank=False)))
    return gale_shapley.maximum_matching_size(market)


def _lottery(market: Market, seed: int) -> list[float]:
    """Who wins a tie: the lowest. With the seed 0, that is whoever comes first in the file."""
    count, random = len(market.residents), Random(seed)
    return [random.random() if seed else r / count for r in range(count)]


def _has_ties(owners: Iterable[Applicant | Hospital]) -> bool:
    return any(len({*owner.ranks.values()}) < len(owner.ranks) for owner in owners)


def _too_large(k: int) -> NoReturn:
    raise LimitError("with blocking pairs, the market is too large to search for a better one")
