"""`Clauses`: a formula being built a clause at a time, with shared gates."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain, count
from typing import Any

import numpy as np

from cnfkit.cnf.blocks import CHUNK
from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.encodings.amo import commander
from cnfkit.encodings.constraints import Constraints
from cnfkit.modelling.domain import Domain

# The sides on which a literal is tied to what it stands for. Most are needed on one side alone
# (Plaisted and Greenbaum 1986).
IMPLIES, IS_IMPLIED, BOTH = 1, 2, 3
# The sides for the negation, by the sides.
FLIPPED = (0, IS_IMPLIED, IMPLIES, BOTH)


class Clauses:
    """Clauses may hold TRUE and FALSE. They wait in `flat`, each ended by 0, until `flush`.

    A constraint that is added with `when` holds only if that literal is true. `represent` gives
    the class of `Integer` for a domain.
    """

    def __init__(self, constraints: Constraints, represent: Callable[[Domain], Any]) -> None:
        self.constraints, self.represent = constraints, represent
        self.flat: list[int] = []
        self.spare = 2000  # How many more literals of wide inequalities may go to `Constraints`.
        self.serials = count()
        self.shared: dict[Hashable, Any] = {}  # What has been built, by what it stands for.
        self._cnf = constraints.formula
        self._variables = self._cnf.variable_count
        self._tied: set[int] = set()
        # Sums wait too, so that those of one shape are encoded together.
        self._sums: dict[tuple[int, bool, bool], list[Any]] = defaultdict(list)

    def new(self) -> int:
        self._variables += 1
        return self._variables

    def fresh(self, number: int) -> list[int]:
        self._variables += number
        return list(range(self._variables - number + 1, self._variables + 1))

    def integer(self, domain: Domain) -> Any:
        """A new auxiliary integer."""
        kind = self.represent(domain)
        return kind(self, domain, self.fresh(kind.width(domain)))

    def add(self, *literals: int) -> None:
        self.flat += literals
        self.flat.append(0)

    def gate(self, key: Hashable, sides: int) -> tuple[int, bool, bool]:
        """The variable for a key, and whether it must yet imply its meaning, or be implied."""
        if (gate := self.shared.get(key)) is None:
            gate = self.shared[key] = self.new()
        tied = self._tied
        if implies := bool(sides & IMPLIES) and gate not in tied:
            tied.add(gate)
        if is_implied := bool(sides & IS_IMPLIED) and -gate not in tied:
            tied.add(-gate)
        return gate, implies, is_implied

    def all_of(self, literals: Iterable[int], sides: int = BOTH) -> int:
        inputs = set(literals)
        inputs.discard(TRUE)
        if FALSE in inputs:
            return FALSE
        if len(inputs) < 2:
            return inputs.pop() if inputs else TRUE
        gate, implies, is_implied = self.gate(key := tuple(sorted(inputs)), sides)
        if implies:
            for literal in key:
                self.flat += (-gate, literal, 0)
        if is_implied:
            self.add(gate, *[-literal for literal in key])
        return gate

    def any_of(self, literals: Iterable[int], sides: int = BOTH) -> int:
        return -self.all_of([-literal for literal in literals], FLIPPED[sides])

    def at_most_one(self, literals: Sequence[int], when: int = TRUE) -> None:
        unknown = [literal for literal in literals if abs(literal) != TRUE]
        if (room := 1 - literals.count(TRUE)) < len(unknown):
            self.weigh(unknown, [1] * len(unknown), False, room, when)

    def weigh(self, x: list[int], weights: list[int], is_equal: bool, k: int, when: int) -> None:
        """The true literals weigh at most k, or exactly k, by `--amo`, `--card` or `--pb`."""
        if when != FALSE:
            self._sums[len(x), is_equal, when == TRUE].append((x, weights, k, -when))

    def make_room(self) -> None:
        if len(self.flat) > 4 * CHUNK:
            self.flush()

    def flush(self) -> None:
        """Move the variables and clauses into the formula, without the constants."""
        self._cnf.auxiliaries(self._variables - self._cnf.variable_count)
        flat = np.frombuffer(array("i", self.flat), dtype=np.int32)
        self.flat.clear()
        kept = flat != FALSE
        if len(true := np.flatnonzero(flat == TRUE)):
            ends = np.flatnonzero(flat == 0)
            is_open = np.ones(len(ends), dtype=np.bool_)
            is_open[np.searchsorted(ends, true)] = False
            kept &= np.repeat(is_open, np.diff(ends, prepend=-1))
        self._cnf.add_chunk(flat[kept])

    def finish(self) -> None:
        self.flush()
        self.constraints.for_long_rows = commander.ENCODING  # It solves permutations sooner.
        for (length, is_equal, always), rows in self._sums.items():
            x, weights, k, unless = zip(*rows, strict=True)
            matrix = np.array(x, dtype=np.int32).reshape(len(rows), length)
            if always and set(k) == {1} and set(chain(*weights)) == {1}:
                self.constraints.between(matrix, int(is_equal), 1)
            else:
                low, guards = k if is_equal else None, None if always else unless
                self.constraints.weighing_between(matrix, weights, low, k, guards)
