"""What is decided before any clause: which nodes are needed, and how each integer is represented.

`auto` takes the direct encoding for an integer that is only ever tested for its values, and the
order encoding for one that is compared or added. The widest get the log encoding, until the others
together take an affordable number of clauses.
"""

import math
from collections import Counter
from collections.abc import Sequence

from cnfkit.encodings.integer.base import IntegerVariable, Representation
from cnfkit.encodings.integer.clauses import BOTH, FLIPPED, IMPLIES, IS_IMPLIED
from cnfkit.encodings.integer.constraints import FUNCTIONS
from cnfkit.encodings.integer.direct import Direct
from cnfkit.encodings.integer.log import Log
from cnfkit.encodings.integer.narrowing import Narrowed
from cnfkit.encodings.integer.nodes import COMPARISONS, Nodes
from cnfkit.encodings.integer.order import Order
from cnfkit.modelling.domain import Domain
from cnfkit.support.errors import LimitError

_MOST_UNARY_VALUES = 1000
_UNARY_CLAUSES = 2_000_000
_ALWAYS_UNARY = 32
_MOST_LISTED = 40_000_000  # Clauses, for a representation that the user chose.
_MOST_SUMS = 20_000  # The values of a sum are listed if that takes no more steps.
_BY_VALUE = ("in", "alldifferent", "table", "circuit", "inverse", "regular")


class Plan:
    """`sides[n]` says how node n is needed, and is 0 if it is not.

    Integers that must be equal share one `leader`, and `domains` has an entry for each of those.
    """

    def __init__(self, nodes: Nodes, true: list[int], wanted: dict[int, int]) -> None:
        """The nodes in `true` must hold. `wanted` has any others that are needed, with sides."""
        self.nodes, self.bounds = nodes, Narrowed(nodes, true)
        self.sides = [0] * len(nodes)
        self.leader = list(range(len(nodes)))
        self.tabulated: set[int] = set()  # Sums that are encoded value by value.
        self._uses = Counter[int]()
        self._ordered = {n for n in wanted if self.nodes.is_integer(n)}
        for n, sides in [*wanted.items(), *((n, IMPLIES) for n in true)]:
            self.sides[n] |= sides
        for n in reversed(range(len(nodes))):
            if self.sides[n] and nodes[n][2]:
                self._need_operands(n)
        self.domains: dict[int, Domain] = {}
        for n, (kind, _, _) in enumerate(nodes):
            self.leader[n] = leader = self.leader[self.leader[n]]
            if self.has_literals(n) and (self.sides[n] or kind == "var"):
                self.domains[leader] = self._narrowest(n, leader)
                if leader != n:
                    self._uses[leader] += self._uses[n]
                    self._ordered.update([leader] * (n in self._ordered))
        self._widest_unary = self._affordable()

    def has_literals(self, n: int) -> bool:
        """A multiple of one integer plus a constant has none of its own."""
        kind, _, operands = self.nodes[n]
        return kind == "var" or kind in FUNCTIONS or (kind == "sum" and len(operands) > 1)

    def kind(self, chosen: Representation, domain: Domain, n: int = -1) -> type[IntegerVariable]:
        """The representation of the leader n, or of an integer that a constraint adds."""
        if (size := domain.size) <= 2:
            return Order
        if chosen.kind:
            return chosen.kind if n >= 0 or size <= _MOST_LISTED // 100 else Log
        if size > self._widest_unary:
            return Log
        return Order if n < 0 or n in self._ordered else Direct

    def refuse_if_too_large(self, chosen: Representation, max_clauses: int) -> None:
        if chosen.kind and chosen.kind.is_unary:
            clauses = sum(map(self._unary_clauses, self.domains))
            if clauses > (limit := min(max_clauses, _MOST_LISTED)):
                fact = f"--int {chosen.name} needs about {clauses:,} clauses"
                raise LimitError(f"{fact}, and the limit is {limit:,}", "give --int log or auto")

    def _need_operands(self, n: int) -> None:
        """Pass a node's sides on to its operands. If it makes two integers equal, merge them."""
        (kind, parameters, operands), sides = self.nodes[n], self.sides
        low, high = self.bounds.low, self.bounds.high
        if low[n] == high[n] and not self.nodes.is_integer(n):
            sides[n] &= IMPLIES if low[n] else IS_IMPLIED
            if not sides[n]:
                return
        same, opposite = sides[n], FLIPPED[sides[n]]
        if kind in ("and", "nand", "<="):
            if kind != "and":
                same, opposite = opposite, same
            signs = parameters[1] if kind == "<=" else parameters
            for sign, m in zip(signs, operands, strict=True):
                is_formula = kind != "<=" or not self.nodes.is_integer(m)
                sides[m] |= (same if sign > 0 else opposite) if is_formula else BOTH
            if kind != "<=":
                return
        else:
            for m in operands:
                sides[m] = BOTH
        self._note_use(n, kind, operands)
        if kind == "=" and low[n] and len(operands) == 2:
            k, (a, b) = parameters
            if k == 0 and a == -b != 0 and all(map(self.has_literals, operands)):
                first, second = sorted(map(self._find, operands))
                self.leader[second] = first

    def _note_use(self, n: int, kind: str, operands: Sequence[int]) -> None:
        """Count the uses of each operand, and note those whose order matters."""
        is_view = kind == "sum" and len(operands) == 1
        if is_view or len(operands) > 1 or kind not in COMPARISONS:
            tasks = len(operands) // 3 if kind in ("cumulative", "nooverlap") else 1
            for m in operands:
                self._uses[m] += self._uses[n] if is_view else tasks
        if kind == "sum" and n not in self._ordered and self._is_like_an_index(n):
            self.tabulated.add(n)
        elif is_view or kind == "element":
            self._ordered.update(operands[kind == "element" :] if n in self._ordered else ())
        elif not (kind in _BY_VALUE or (kind in ("=", "!=") and len(operands) <= 2)):
            self._ordered.update([n, *operands])

    def _is_like_an_index(self, n: int) -> bool:
        """Whether a sum has two terms and few ways to make each value, as `width * i + j` has."""
        size, *sizes = (self.bounds.domain(m).size for m in (n, *self.nodes[n][2]))
        return len(sizes) == 2 and math.prod(sizes) <= min(2 * size, _MOST_SUMS)

    def _find(self, n: int) -> int:
        while self.leader[n] != n:
            self.leader[n] = self.leader[self.leader[n]]
            n = self.leader[n]
        return n

    def _narrowest(self, n: int, leader: int) -> Domain:
        """Within its leader's domain, and for a short sum only the totals that can occur."""
        kind, parameters, operands = self.nodes[n]
        if leader in self.domains:
            self.bounds.restrict(n, self.domains[leader])
        if kind == "sum" and self.bounds.high[n] - self.bounds.low[n] > _ALWAYS_UNARY:
            sums, steps = {parameters[0]}, 0
            for weight, m in zip(parameters[1], operands, strict=True):
                domain = self.bounds.domain(m)
                if (steps := steps + len(sums) * domain.size) > _MOST_SUMS:
                    break
                sums = {total + weight * value for value in domain.values() for total in sums}
            else:
                self.bounds.restrict(n, Domain.of(sums))
        return self.bounds.domain(n)

    def _unary_clauses(self, n: int) -> int:
        return self.domains[n].size * (1 + self._uses[n])

    def _affordable(self) -> int:
        """The most values that an integer may have, and not get the log encoding."""
        clauses = 0
        for size, n in sorted((domain.size, n) for n, domain in self.domains.items()):
            clauses += size * (1 + self._uses[n])
            if clauses > _UNARY_CLAUSES:
                return min(max(size - 1, _ALWAYS_UNARY), _MOST_UNARY_VALUES)
        return _MOST_UNARY_VALUES
