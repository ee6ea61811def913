"""Deciding and counting with binary decision diagrams, on the dd package.

It uses bucket elimination: the clauses that contain a variable are conjoined, and the variable is
quantified away. A count eliminates only the variables that it is not projected on.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heappush
from random import Random
from typing import Any, TypeAlias

Clauses: TypeAlias = Sequence[Sequence[int]]
_FORCE_ROUNDS = 40


def _by_appearance(clauses: Clauses, seed: int) -> list[int]:
    return list(dict.fromkeys(abs(literal) for clause in clauses for literal in clause))


def _by_force(clauses: Clauses, seed: int) -> list[int]:
    """FORCE, by Aloul, Markov and Sakallah (2003): move variables to their clauses' centres."""
    order = sorted(_by_appearance(clauses, seed))
    for _ in range(_FORCE_ROUNDS):
        place = {variable: index for index, variable in enumerate(order)}
        pulls = defaultdict(list)
        for clause in filter(None, clauses):
            middle = sum(place[abs(literal)] for literal in clause) / len(clause)
            for literal in clause:
                pulls[abs(literal)].append(middle)
        order = sorted(order, key={v: sum(p) / len(p) for v, p in pulls.items()}.__getitem__)
    return order


def _by_frequency(clauses: Clauses, seed: int) -> list[int]:
    return [v for v, _ in Counter(abs(lit) for clause in clauses for lit in clause).most_common()]


def _at_random(clauses: Clauses, seed: int) -> list[int]:
    random = Random(seed).random
    return sorted(_by_appearance(clauses, seed), key=lambda _: random())


ORDERS: dict[str, Callable[[Clauses, int], list[int]]] = {
    "force": _by_force,
    "natural": lambda clauses, seed: sorted(_by_appearance(clauses, seed)),
    "appearance": _by_appearance,
    "frequency": _by_frequency,
    "random": _at_random,
}


class Diagrams:
    """`peak` is the most nodes that were alive at once. `reorder` turns on dynamic sifting."""

    def __init__(self, clauses: Clauses, order: str, reorder: bool, seed: int = 0) -> None:
        try:
            from dd.cudd import BDD
        except ImportError:
            from dd.autoref import BDD
        self._bdd = BDD()
        self._bdd.configure(reordering=reorder)
        self._variables = ORDERS[order](clauses, seed)
        self._bdd.declare(*map(str, self._variables))
        self._clauses = clauses
        self._sampled_peak = 0

    @property
    def peak(self) -> int:
        if hasattr(self._bdd, "statistics"):
            return int(self._bdd.statistics()["peak_live_nodes"])
        return self._sampled_peak

    def solve(self) -> list[int] | None:
        rest, buckets = self._eliminate(set(self._variables), keep=True)
        if rest == self._bdd.false:
            return None
        values: dict[str, bool] = {}
        for variable, bucket in reversed(buckets):
            own = str(variable)
            others = {name: values.setdefault(name, False) for name in bucket.support - {own}}
            values[own] = self._bdd.let(others | {own: False}, bucket) == self._bdd.false
        return [int(name) if value else -int(name) for name, value in values.items()]

    def count(self, shown: Sequence[int]) -> int:
        """The number of assignments to `shown` that extend to a model."""
        root, _ = self._eliminate(set(self._variables).difference(shown), keep=False)
        # Each node is counted over all of `shown`, so skipped levels need no correction. dd's own
        # count would be an inexact float under CUDD.
        everything = 1 << len(shown)
        counts = {int(self._bdd.true): everything}

        def count_of(node: Any) -> int | None:
            plain = counts.get(int(~node if node.negated else node))
            return everything - plain if node.negated and plain is not None else plain

        stack = [root]
        while stack:
            node = ~stack[-1] if stack[-1].negated else stack[-1]
            if int(node) in counts:
                stack.pop()
            elif (low := count_of(node.low)) is None or (high := count_of(node.high)) is None:
                stack += node.low, node.high
            else:
                counts[int(node)] = (low + high) // 2
        return count_of(root) or 0

    def _eliminate(self, hidden: set[int], *, keep: bool) -> tuple[Any, list[tuple[int, Any]]]:
        """Quantify `hidden` away, in min-degree order. With `keep`, return the buckets too."""
        bdd, buckets = self._bdd, []
        parts = {
            i: (self._clause(c), hidden.intersection(map(abs, c)))
            for i, c in enumerate(self._clauses)
        }
        occurrences: dict[int, set[int]] = {variable: set() for variable in hidden}
        for index, (_, touched) in parts.items():
            for variable in touched:
                occurrences[variable].add(index)

        def neighbours(variable: int) -> set[int]:
            return set().union(*(parts[index][1] for index in occurrences[variable]))

        queue = [(len(neighbours(variable)), variable) for variable in hidden]
        heapify(queue)
        while queue:
            size, variable = heappop(queue)
            if variable not in occurrences or size != len(touched := neighbours(variable)):
                continue
            members = sorted(occurrences[variable])
            for other in touched:
                occurrences[other].difference_update(members)
            bucket = self._conjunction([parts.pop(index)[0] for index in members])
            buckets += [(variable, bucket)] * keep
            del occurrences[variable]
            touched.discard(variable)
            parts[members[0]] = bdd.exist([str(variable)], bucket), touched
            if parts[members[0]][0] == bdd.false:
                return bdd.false, []
            for other in touched:
                occurrences[other].add(members[0])
                heappush(queue, (len(neighbours(other)), other))
        return self._conjunction([diagram for diagram, _ in parts.values()]), buckets

    def _clause(self, clause: Sequence[int]) -> Any:
        diagram = self._bdd.false
        for literal in clause:
            variable = self._bdd.var(str(abs(literal)))
            diagram |= variable if literal > 0 else ~variable
        return diagram

    def _conjunction(self, diagrams: list[Any]) -> Any:
        """Conjoin from the bottom of the order up, which keeps intermediate diagrams small."""
        whole = self._bdd.true
        for diagram in sorted(diagrams, key=lambda diagram: -diagram.level):
            whole &= diagram
        if not hasattr(self._bdd, "statistics") and len(self._bdd) > self._sampled_peak:
            self._bdd.collect_garbage()
            self._sampled_peak = max(self._sampled_peak, len(self._bdd))
        return whole
