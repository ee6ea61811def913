"""The formula whose models are the stable matchings of a market.

An *applicant* is a single resident or a couple. A *choice* is an entry of an applicant's list, and
a *seat* is an entry of a hospital's.

    gets[c]     the applicant gets the choice c
    content[c]  the applicant gets c, or a choice that is as good
    seated[s]   the resident of the seat s is at its hospital
    refuses[s]  the hospital is full of residents who are as good as that one
    barred[s]   the quota of the hospital's supervisor keeps that resident out

The clauses keep each applicant to one choice, each hospital to its capacity, and each supervisor to
its quota. No pair blocks: for a single's choice c of the seat s, content[c] or refuses[s] or
barred[s]. `_forbid_blocking` has the cases for couples.

The model `direct` names the variables `gets`, after Drummond, Perrault and Bacchus (2015). `order`
names those of an order encoding of each list, after Gent et al. (2001), so that `content` is one
literal. `cutoff` is `order` with a counter for each hospital that has no ties.
"""

from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE, Literals
from cnfkit.core.objective import Objective, Scale
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Values
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.stable_matching import gadgets
from cnfkit.problems.stable_matching.arrays import Lists, MarketArrays
from cnfkit.problems.stable_matching.gadgets import Cost, Direct, Disjunctions, Ladders, add_clauses
from cnfkit.problems.stable_matching.market import NO_POST, Assignment, Market
from cnfkit.problems.stable_matching.objectives import REGRET, SIZE, SUMS, Goal

# A hospital gets a counter only if that has at most this many cells for each seat.
_WIDEST_COUNTER = 64


class _Hospitals(NamedTuple):
    refuses: Disjunctions
    slack: Literals  # slack[n, s]: over n places are vacant, or held by worse residents than s's.
    small: Ladders | Direct  # Those with one place and no counter.
    costs: list[Cost]  # Of the others.


def encode(
    cnf: Formula, constraints: Constraints, options: EncodeOptions, market: Market, goal: Goal
) -> Layout:
    arrays = MarketArrays(market)
    choices, rankings = arrays.choices, arrays.rankings
    applicants: Ladders | Direct
    if options.encoding == "direct":
        applicants = Direct(constraints, choices, cnf.variables("choice", len(choices.owner)))
    else:
        rungs = cnf.variables("or_later", len(choices.owner) + len(choices.lengths))
        applicants = Ladders(cnf, choices, rungs, cnf.auxiliaries(len(choices.owner)))
    seated = _seated(cnf, arrays, applicants.gets)

    width = np.minimum(arrays.capacity, rankings.lengths - arrays.capacity)
    has_counter = (width <= _WIDEST_COUNTER) & (arrays.supervisor < 0) & ~rankings.has_ties
    has_counter &= options.encoding == "cutoff"
    hospitals = _keep_capacities(constraints, arrays, goal, applicants, seated, has_counter)
    barred = [_keep_quotas(constraints, market, arrays, seated)] if market.supervisors else []
    _forbid_blocking(constraints, arrays, goal, applicants.content, seated, hospitals, barred)

    objective = None
    is_wanted = options.weighted or options.incremental or goal.bound is not None
    if goal.k or (is_wanted and goal.prefer == SIZE):
        objective = _size(arrays, applicants, has_counter & (goal.max_blocking == 0))
        objective.restrict(cnf, constraints, goal.k)
    if is_wanted and goal.prefer != SIZE:
        if goal.prefer == REGRET:
            objective = _regret(cnf, arrays, applicants.gets, seated)
        else:
            objective = _sum_of_ranks(arrays, applicants, hospitals, goal.prefer)
        objective.restrict(cnf, constraints, goal.bound)
    return Layout(countable=True, objective=objective)


def decode(market: Market, values: Values) -> Assignment:
    if "choice" in values:
        gets = values["choice"]
    else:
        here = Lists.of(market.applicants).rungs
        gets = values["or_later"][here] & ~values["or_later"][here + 1]
    assignment = [NO_POST] * len(market.residents)
    choices = ((a.members, posts) for a in market.applicants for posts in a.ranks)
    for members, posts in compress(choices, gets.tolist()):
        for r, h in zip(members, posts, strict=True):
            assignment[r] = h
    return assignment


def _seated(cnf: Formula, arrays: MarketArrays, gets: Literals) -> Literals:
    """A literal for each seat: a single's own choice, or an OR of a couple's choices."""
    seats, single = arrays.seats, arrays.is_single
    seated = np.zeros(len(arrays.resident), dtype=np.int32)
    seated[seats[single, 0]] = gets[single]
    choice, member = np.nonzero(~single[:, None] & (seats != NO_POST))
    shared = np.flatnonzero(seated == 0)
    groups = shared.searchsorted(seats[choice, member])
    seated[shared] = gadgets.any_in_each(cnf, gets[choice], groups, len(shared))
    return seated


def _keep_capacities(
    constraints: Constraints,
    arrays: MarketArrays,
    goal: Goal,
    applicants: Ladders | Direct,
    seated: Literals,
    has_counter: NDArray[np.bool_],
) -> _Hospitals:
    """Without a counter, a hospital with one place is encoded as an applicant is."""
    cnf, rankings, capacity = constraints.formula, arrays.rankings, arrays.capacity
    is_small, is_large = ~has_counter & (capacity == 1), ~has_counter & (capacity != 1)
    lists, at_small = rankings.select(is_small)
    small: Ladders | Direct
    if isinstance(applicants, Ladders):
        rungs = cnf.auxiliaries(len(lists.owner) + len(lists.lengths))
        small = Ladders(cnf, lists, rungs, seated[at_small])
    else:
        small = Direct(constraints, lists, seated[at_small])

    depth = int(arrays.members.max(initial=1))
    slack = np.full((depth, len(seated)), FALSE, dtype=np.int32)
    lists, at = rankings.select(is_large)
    slack[:, at], cost = gadgets.capacities(
        constraints, lists, capacity[is_large], seated[at], depth
    )
    full, costs = -slack[0], [cost]

    if isinstance(applicants, Ladders) and has_counter.any():
        # A resident asks for a seat by getting it, or by getting worse and being sure to block.
        asks, choices = seated.copy(), arrays.choices
        strict = arrays.is_single & ~choices.has_ties[choices.owner] & (goal.max_blocking == 0)
        asks[arrays.seats[strict, 0]] = applicants.rungs[choices.rungs[strict]]
        lists, at = rankings.select(has_counter)
        full[at], room, cost = gadgets.counters(
            cnf, lists, capacity[has_counter], asks[at], seated[at]
        )
        slack[:, at] = room[:depth]
        costs.append(cost)
    return _Hospitals(Disjunctions.of(full).replaced(at_small, small.content), slack, small, costs)


def _keep_quotas(
    constraints: Constraints, market: Market, arrays: MarketArrays, seated: Literals
) -> Literals:
    """Returns `barred`, for the stability of Abraham, Irving and Manlove (2007).

    A seat is barred only if the supervisor is full of other residents who are as good, and the
    hospital has nobody worse to give up.
    """
    cnf, supervisors, rankings = constraints.formula, market.supervisors, arrays.rankings
    pairs = ((s, r) for s, supervisor in enumerate(supervisors) for r in supervisor.ranks)
    entry_of = {pair: entry for entry, pair in enumerate(pairs)}
    supervisor = arrays.supervisor[rankings.owner]
    seats = np.flatnonzero(supervisor >= 0)
    owners = zip(supervisor[seats].tolist(), arrays.resident[seats].tolist(), strict=True)
    entries = np.array([entry_of[pair] for pair in owners], dtype=np.intp)
    supervised = gadgets.any_in_each(cnf, seated[seats], entries, len(entry_of))
    (slack,), _ = gadgets.capacities(constraints, Lists.of(supervisors), arrays.quota, supervised)

    barred, later_taken = np.full((2, len(seated)), FALSE, dtype=np.int32)
    inner = seats[~np.isin(seats + 1, rankings.starts + rankings.lengths)]
    barred[seats], later_taken[inner] = cnf.auxiliaries(len(seats)), cnf.auxiliaries(len(inner))
    cnf.add_each(-seated[inner + 1], later_taken[inner])
    cnf.add_each(-later_taken[inner + 1], later_taken[inner])
    for way_in in supervised[entries], slack[entries], later_taken[rankings.tie_ends[seats]]:
        cnf.add_each(-barred[seats], -way_in)
    return np.asarray(barred)


def _forbid_blocking(
    constraints: Constraints,
    arrays: MarketArrays,
    goal: Goal,
    content: Disjunctions,
    seated: Literals,
    hospitals: _Hospitals,
    barred: list[Literals],
) -> None:
    cnf, seats, single = constraints.formula, arrays.seats, arrays.is_single
    excuses = [content]
    if goal.max_blocking:
        may_block = cnf.auxiliaries(len(seats))
        constraints.at_most(may_block, goal.max_blocking)
        excuses.append(Disjunctions.of(may_block))

    def forbid(choices: NDArray[np.bool_], *unless: Disjunctions | Literals) -> None:
        add_clauses(cnf, *(excuse.at(choices) for excuse in excuses), *unless)

    own = seats[single, 0]
    forbid(single, hospitals.refuses.at(own), *(literals[own] for literals in barred))
    if single.all():
        return

    # A couple blocks with two hospitals if each partner is welcome: is there, or is not refused.
    posts = np.append(arrays.rankings.owner, NO_POST)[seats]
    together = posts[:, 0] == posts[:, 1]
    apart = ~single & ~together
    asked = np.setdiff1d(seats[apart], NO_POST)
    welcome = np.full(len(seated) + 1, TRUE, dtype=np.int32)  # The last is for NO_POST.
    welcome[asked] = cnf.auxiliaries(len(asked))
    cnf.add_each(-seated[asked], welcome[asked])
    add_clauses(cnf, welcome[asked], hospitals.refuses.at(asked))
    forbid(apart, *-welcome[seats[apart]].T)

    # With one hospital, it takes a slack of one or two at the higher and the lower of their seats.
    both = together & (arrays.capacity[posts[:, 0]] > 1)
    (higher, lower), (one, two) = np.sort(seats[both], axis=1).T, hospitals.slack
    forbid(both, -seated[higher], -one[lower])
    if goal.couples_rule == "choice":
        forbid(both, -two[lower])
        forbid(both, -seated[lower], -one[lower])
    else:
        tied = arrays.rankings.rank[higher] == arrays.rankings.rank[lower]
        forbid(both, -two[higher], -one[lower])
        forbid(both, -seated[lower], -np.where(tied, one[higher], two[higher]))


def _size(
    arrays: MarketArrays, applicants: Ladders | Direct, takes_best: NDArray[np.bool_]
) -> Objective:
    """The number of residents who have a post.

    Where a hospital `takes_best`, those at the top of its list are sure of one and need no term.
    """
    members, rankings = arrays.members, arrays.rankings
    safe = takes_best[rankings.owner] & (rankings.position < arrays.capacity[rankings.owner])
    at_stake = members.copy()
    at_stake[arrays.choices.owner[np.append(safe, True)[arrays.seats].all(axis=1)]] = 0
    halves = applicants.gets[~arrays.is_single & (arrays.seats == NO_POST).any(axis=1)]
    weights = np.r_[at_stake, np.ones(len(halves), dtype=np.intp)]
    return Objective(np.r_[applicants.nothing(), halves], weights, Scale(int(members.sum()), True))


def _sum_of_ranks(
    arrays: MarketArrays, applicants: Ladders | Direct, hospitals: _Hospitals, prefer: str
) -> Objective:
    """The sum of the ranks that one side gets, or both. A couple's rank counts twice."""
    of_residents, of_hospitals = SUMS[prefer]
    costs = [applicants.cost(arrays.members)] if of_residents else []
    if of_hospitals:
        costs += *hospitals.costs, hospitals.small.cost(np.ones_like(hospitals.small.lists.lengths))
    literals, weights, constants = zip(*costs, strict=True)
    return Objective(np.concatenate(literals), np.concatenate(weights), Scale(sum(constants)))


def _regret(cnf: Formula, arrays: MarketArrays, gets: Literals, seated: Literals) -> Objective:
    """The worst rank in any pair."""
    ranks = np.r_[arrays.choices.rank, arrays.rankings.rank]
    objective = Objective.prefix_of(cnf, int(ranks.max(initial=0)))
    cnf.add_each(-np.r_[gets, seated], objective.penalties[ranks - 1])
    return objective
