"""The formula whose models are the stable matchings of a market."""

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE, Bits, Literals, clauses_by_key
from cnfkit.core.objective import Objective, Scale
from cnfkit.core.problem import Values
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.stable_matching.arrays import Lists, MarketArrays, Numbers
from cnfkit.problems.stable_matching.cutoffs import Cutoffs
from cnfkit.problems.stable_matching.market import NO_POST, Market
from cnfkit.problems.stable_matching.preference_lists import (
    Capacities,
    Cost,
    Disjunctions,
    Ladders,
    add_disjunctions,
    gets_as_good,
    unmatched_literals,
)
from cnfkit.problems.stable_matching.quotas import encode_quotas

# A hospital gets a counter of `Cutoffs` only if that has at most this many cells for each seat.
_WIDEST_COUNTER = 64


class Encoder:
    """The `order` model has ladders for both sides. `direct` has one variable for each choice.

    `cutoff` is `order` with `Cutoffs` for the hospitals that allow it. Up to `tolerated` pairs may
    block.
    """

    def __init__(
        self, cnf: Formula, constraints: Constraints, market: Market, model: str, tolerated: int
    ) -> None:
        self._cnf, self._constraints, self._tolerated = cnf, constraints, tolerated
        self._arrays = arrays = MarketArrays(market)
        choices = arrays.choices
        self._applicant_ladders: Ladders | None = None
        self._hospital_ladders: Ladders | None = None
        if model != "direct":
            rungs = cnf.variables("or_later", len(choices.owner) + len(choices.lengths))
            self._gets = cnf.auxiliaries(len(choices.owner))
            self._applicant_ladders = Ladders(cnf, choices, rungs, self._gets)
            self._content = Disjunctions.of(self._applicant_ladders.content)
        else:
            self._gets = cnf.variables("choice", len(choices.owner))
            constraints.at_most_one_in_each(self._gets, choices.owner)
            self._content = gets_as_good(choices, self._gets)
        self._single = arrays.members[choices.owner] == 1
        self._seated = self._seat_literals()
        width = np.minimum(arrays.capacity, arrays.rankings.lengths - arrays.capacity)
        suited = (width <= _WIDEST_COUNTER) & (arrays.supervisor < 0) & ~arrays.rankings.has_ties
        self._has_counter = suited & (model == "cutoff")
        self._encode_hospitals(depth=2 if market.couples else 1)
        self._barred = []
        if market.supervisors:
            self._barred = [encode_quotas(cnf, constraints, market, arrays, self._seated)]

    def _encode_hospitals(self, depth: int) -> None:
        """For each seat, `refuses` says that the hospital is full of residents who are as good."""
        cnf, constraints, arrays = self._cnf, self._constraints, self._arrays
        counts = self._has_counter
        is_small, is_large = ~counts & (arrays.capacity == 1), ~counts & (arrays.capacity != 1)
        self._small, small = _select(arrays.rankings, is_small)
        large_lists, large = _select(arrays.rankings, is_large)
        self._small_seats = self._seated[small]
        if self._applicant_ladders:
            rungs = cnf.auxiliaries(len(self._small_seats) + len(self._small.lengths))
            self._hospital_ladders = Ladders(cnf, self._small, rungs, self._small_seats)
            refuses = Disjunctions.of(self._hospital_ladders.content)
        else:
            constraints.at_most_one_in_each(self._small_seats, self._small.owner)
            refuses = gets_as_good(self._small, self._small_seats)
        capacity, seats = arrays.capacity[is_large], self._seated[large]
        capacities = Capacities(cnf, constraints, large_lists, capacity, seats, depth)
        self._slack = np.full((depth, len(large)), FALSE, dtype=np.int32)
        self._slack[:, large] = capacities.slack
        full, self._costs = -self._slack[0], [capacities.cost]
        if counts.any():
            lists, counted = _select(arrays.rankings, counts)
            asks, seats = self._asks()[counted], self._seated[counted]
            cutoffs = Cutoffs(cnf, lists, arrays.capacity[counts], asks, seats)
            self._slack[:, counted], full[counted] = cutoffs.slack[:depth], cutoffs.refuses
            self._costs.append(cutoffs.cost)
        starts, lengths = np.arange(len(large)), np.ones(len(large), dtype=np.intp)
        starts[small], lengths[small] = refuses.starts + len(large), refuses.lengths
        self._refuses = Disjunctions(np.r_[full, refuses.pool], starts, lengths)

    def forbid_blocking(self, rule: str) -> None:
        """Clauses against each blocking pair, of which those that are tolerated may be relaxed."""
        cnf, seats, tolerated = self._cnf, self._arrays.seats, self._tolerated
        relaxations = [Disjunctions.of(cnf.auxiliaries(len(seats)))] if tolerated else []
        for relaxation in relaxations:
            self._constraints.at_most(relaxation.pool, tolerated)

        def unless(choices: Numbers, *conditions: Disjunctions | Literals) -> None:
            parts = [c if isinstance(c, Disjunctions) else Disjunctions.of(c) for c in conditions]
            add_disjunctions(cnf, [c.at(choices) for c in [self._content, *relaxations]] + parts)

        singles = np.flatnonzero(self._single)
        own = seats[singles, 0]
        unless(singles, self._refuses.at(own), *(barred[own] for barred in self._barred))
        if self._single.all():
            return
        hospitals = np.append(self._arrays.rankings.owner, NO_POST)[seats]
        together = hospitals[:, 0] == hospitals[:, 1]
        apart = np.flatnonzero(~self._single & ~together)
        unless(apart, *-self._welcomes(seats[apart]).T)

        both = np.flatnonzero(together & (self._arrays.capacity[hospitals[:, 0]] > 1))
        higher, lower = np.sort(seats[both], axis=1).T
        (one, two), there = self._slack, self._seated
        unless(both, -there[higher], -one[lower])
        if rule == "choice":
            unless(both, -two[lower])
            unless(both, -there[lower], -one[lower])
        else:
            tied = self._arrays.rankings.rank[higher] == self._arrays.rankings.rank[lower]
            unless(both, -two[higher], -one[lower])
            unless(both, -there[lower], -np.where(tied, one[higher], two[higher]))

    def size(self) -> Objective:
        """The number of residents who have a post."""
        members = self._arrays.members
        halves = self._gets[~self._single & (self._arrays.seats == NO_POST).any(axis=1)]
        weights = np.r_[members * ~self._sure_of_a_post(), np.ones(len(halves), dtype=np.intp)]
        return Objective(np.r_[self._unmatched(), halves], weights, Scale(int(members.sum()), True))

    def ranks(self, residents: bool, hospitals: bool) -> Objective:
        """The sum of the ranks that one side gets, or both. A couple's rank counts twice."""
        arrays, costs = self._arrays, []
        if residents:
            choices, members = arrays.choices, arrays.members
            if ladders := self._applicant_ladders:
                steps = ladders.cost.weights * np.repeat(members, choices.lengths + 1)
                constant = int(_best_ranks(choices) @ members)
                costs.append(Cost(ladders.cost.literals, steps, constant))
            else:
                weights = np.r_[choices.rank * members[choices.owner], choices.last_rank * members]
                costs.append(Cost(np.r_[self._gets, self._unmatched()], weights))
        if hospitals:
            costs += self._costs
            if ladders := self._hospital_ladders:
                costs.append(ladders.cost)
            else:
                vacant = unmatched_literals(self._cnf, self._small, self._small_seats)
                weights = np.r_[self._small.rank, self._small.last_rank]
                costs.append(Cost(np.r_[self._small_seats, vacant], weights))
        literals, factors, constants = zip(*costs, strict=True)
        return Objective(np.concatenate(literals), np.concatenate(factors), Scale(sum(constants)))

    def regret(self) -> Objective:
        """The worst rank in any pair."""
        ranks = np.r_[self._arrays.choices.rank, self._arrays.rankings.rank]
        objective = Objective.prefix_of(self._cnf, int(ranks.max(initial=0)))
        self._cnf.add_each(-np.r_[self._gets, self._seated], objective.penalties[ranks - 1])
        return objective

    def _unmatched(self) -> Literals:
        if self._applicant_ladders:
            return self._applicant_ladders.nothing
        return unmatched_literals(self._cnf, self._arrays.choices, self._gets)

    def _seat_literals(self) -> Literals:
        """A literal for each seat: a single's own choice, or an OR of a couple's choices."""
        cnf, seats, single = self._cnf, self._arrays.seats, self._single
        seated = np.zeros(len(self._arrays.resident), dtype=np.int32)
        seated[seats[single, 0]] = self._gets[single]
        shared = np.flatnonzero(seated == 0)
        seated[shared] = cnf.auxiliaries(len(shared))
        choice, member = np.nonzero(~single[:, None] & (seats != NO_POST))
        cnf.add_each(-self._gets[choice], seated[seats[choice, member]])
        keys = np.r_[shared, seats[choice, member]]
        cnf.add_chunk(clauses_by_key(keys, np.r_[-seated[shared], self._gets[choice]]))
        return seated

    def _sure_of_a_post(self) -> NDArray[np.bool_]:
        """For each applicant: some choice has counters that cannot fill above its members."""
        arrays, owner = self._arrays, self._arrays.rankings.owner
        above = np.arange(len(owner)) - arrays.rankings.starts[owner]
        safe = self._has_counter[owner] & (above < arrays.capacity[owner]) & (self._tolerated == 0)
        sure = arrays.choices.owner[np.append(safe, True)[arrays.seats].all(axis=1)]
        return np.bincount(sure, minlength=len(arrays.members)) > 0

    def _asks(self) -> Literals:
        """For each seat: its resident gets it, or gets worse and would block if it had room."""
        assert self._applicant_ladders
        choices, asks = self._arrays.choices, self._seated.copy()
        plain = self._single & ~choices.has_ties[choices.owner] & (self._tolerated == 0)
        asks[self._arrays.seats[plain, 0]] = self._applicant_ladders.or_later[plain]
        return asks

    def _welcomes(self, seats: Numbers) -> Literals:
        """For each seat, a literal that is true if the partner has it or would be accepted."""
        asked = np.unique(seats[seats != NO_POST])
        welcome = np.full(len(self._seated) + 1, TRUE, dtype=np.int32)
        welcome[asked] = self._cnf.auxiliaries(len(asked))
        self._cnf.add_each(-self._seated[asked], welcome[asked])
        add_disjunctions(self._cnf, [Disjunctions.of(welcome[asked]), self._refuses.at(asked)])
        return welcome[seats]


def chosen(market: Market, values: Values) -> Bits:
    """Decode a model of either encoding: for each choice, whether its applicant gets it."""
    if "choice" in values:
        return values["choice"]
    lengths = [len(applicant.ranks) for applicant in market.applicants]
    here = np.arange(sum(lengths)) + np.repeat(np.arange(len(lengths)), lengths)
    return values["or_later"][here] & ~values["or_later"][here + 1]


def _select(lists: Lists, owners: NDArray[np.bool_]) -> tuple[Lists, NDArray[np.bool_]]:
    """The lists of some owners, and which entries those are."""
    entries = owners[lists.owner]
    owner = (np.cumsum(owners) - 1)[lists.owner[entries]]
    selected = Lists(owner, lists.rank[entries], lists.lengths[owners], lists.last_rank[owners])
    return selected, entries


def _best_ranks(lists: Lists) -> Numbers:
    return np.where(lists.lengths > 0, np.append(lists.rank, 0)[lists.starts], lists.last_rank)
