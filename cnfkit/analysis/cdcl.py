"""Conflict-driven clause learning, written to be read and watched rather than to be fast.

It has no watched literals, restarts or heuristics. It makes the decisions that it is given, and
after those sets the lowest unassigned variable to true.
"""

from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias


class Assignment(NamedTuple):
    """A literal on the trail. `reason` is the clause that implied it, or None for a decision."""

    literal: int
    level: int
    reason: int | None


class Conflict(NamedTuple):
    """`clause` is false. Resolving on each literal of `resolved` in turn gives `learned`.

    `uip` is then the only literal of this level that is left: the first unique implication point.
    At level 0 there is none, and the formula is refuted.
    """

    clause: int
    level: int
    trail: Sequence[Assignment]
    resolved: Sequence[tuple[int, Sequence[int]]] = ()
    uip: int | None = None
    learned: Sequence[int] = ()
    backjump: int = 0


Event: TypeAlias = Assignment | Conflict


class Cdcl:
    """Iterate to run it. Clauses count from 0, and learned ones follow those given."""

    def __init__(
        self, clauses: Iterable[Sequence[int]], variables: int, decisions: Sequence[int] = ()
    ):
        self.clauses: list[list[int]] = []
        self.model: list[int] | None = None
        self._variables, self._decisions = variables, decisions
        self._occurrences: defaultdict[int, list[int]] = defaultdict(list)
        self._trail: list[Assignment] = []
        self._true: dict[int, Assignment] = {}
        self._level = 0
        for clause in clauses:
            self._add(clause)

    def __iter__(self) -> Iterator[Event]:
        queue = list(range(len(self.clauses)))
        while True:
            false = yield from self._propagate(queue)
            if false is not None:
                conflict = self._analyse(false)
                queue = [self._add(conflict.learned)]
                yield conflict
                if conflict.uip is None:
                    return
                self._backjump(conflict.backjump)
            elif (literal := self._choose()) is not None:
                self._level += 1
                yield self._assign(literal, None)
                queue = list(self._occurrences[-literal])
            else:
                self.model = sorted(self._true, key=abs)
                return

    def _propagate(self, queue: list[int]) -> Generator[Assignment, None, int | None]:
        """Look at each clause that may have become a unit. Returns one that is false, if any."""
        for index in queue:
            not_false = [literal for literal in self.clauses[index] if -literal not in self._true]
            if not not_false:
                return index
            if len(not_false) == 1 and not_false[0] not in self._true:
                yield self._assign(not_false[0], index)
                queue += self._occurrences[-not_false[0]]
        return None

    def _analyse(self, false: int) -> Conflict:
        conflict = Conflict(false, self._level, list(self._trail))
        if self._level == 0:
            return conflict

        def level(literal: int) -> int:
            return self._true[-literal].level

        # Literals of level 0 are false for good, so they are left out of the learned clause.
        clause, resolved = set(filter(level, self.clauses[false])), []
        for literal, _, reason in reversed(self._trail):
            if -literal in clause:
                if reason is None or [*map(level, clause)].count(self._level) == 1:
                    break
                antecedents = set(self.clauses[reason]) - {literal}
                clause = clause - {-literal} | set(filter(level, antecedents))
                resolved.append((literal, sorted(clause, key=abs)))
        backjump = max(map(level, clause - {-literal}), default=0)
        return conflict._replace(
            resolved=resolved, uip=literal, learned=sorted(clause, key=abs), backjump=backjump
        )

    def _backjump(self, level: int) -> None:
        self._level = level
        while self._trail and self._trail[-1].level > level:
            del self._true[self._trail.pop().literal]

    def _choose(self) -> int | None:
        order = chain(self._decisions, range(1, self._variables + 1))
        return next((x for x in order if x not in self._true and -x not in self._true), None)

    def _assign(self, literal: int, reason: int | None) -> Assignment:
        self._true[literal] = assignment = Assignment(literal, self._level, reason)
        self._trail.append(assignment)
        return assignment

    def _add(self, clause: Sequence[int]) -> int:
        self.clauses.append(list(dict.fromkeys(clause)))
        for literal in self.clauses[-1]:
            self._occurrences[literal].append(len(self.clauses) - 1)
        return len(self.clauses) - 1
