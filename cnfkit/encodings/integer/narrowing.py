"""Narrowing the domains before encoding, by propagating bounds (Nightingale and others 2017).

A formula's node has the bounds 0 and 1. Whatever is found here holds in every solution, and the
encoder still enforces each constraint, so stopping early can only make the formula larger.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from math import inf
from typing import Any

from cnfkit.encodings.integer.constraints import FUNCTIONS
from cnfkit.encodings.integer.nodes import COMPARISONS, Node
from cnfkit.modelling.domain import Domain

# After the first pass, it may visit so many operands, and so many more for each node.
_VISITS, _VISITS_PER_NODE = 200_000, 4


class Contradiction(Exception):
    """The constraints have no solution."""


class Narrowed:
    def __init__(self, nodes: Sequence[Node], true: Iterable[int]) -> None:
        self._nodes = nodes
        self.low: list[Any] = [0] * len(nodes)
        self.high: list[Any] = [1] * len(nodes)
        self.holes: dict[int, Domain] = {}  # For a node that lacks some values between its bounds.
        self._users: list[list[int]] = [[] for _ in nodes]
        self._queue, self._queued = deque[int](), [False] * len(nodes)
        for n in true:
            self.low[n] = 1
        for n, (kind, parameters, operands) in enumerate(nodes):
            if kind == "sum" or kind in FUNCTIONS or (kind == "var" and parameters):
                self.low[n], self.high[n] = -inf, inf
            self._revise(n)
            for operand in operands:
                self._users[operand].append(n)
        budget = _VISITS + _VISITS_PER_NODE * len(nodes)
        while self._queue and budget > 0:
            self._revise(n := self._queue.popleft())
            budget -= len(nodes[n][2]) + 1

    def domain(self, n: int) -> Domain:
        ends = Domain(((self.low[n], self.high[n]),))
        return self.holes[n] & ends if n in self.holes else ends

    def restrict(self, n: int, domain: Domain) -> None:
        if not (domain := domain & self.domain(n)):
            raise Contradiction
        if len(domain) > 1 and domain != self.holes.get(n):
            self.holes[n] = domain
            self._wake(n)
        self._narrow(n, domain.low, domain.high)

    def _narrow(self, n: int, low: Any, high: Any) -> None:
        if low <= self.low[n] and high >= self.high[n]:
            return
        low, high = max(low, self.low[n]), min(high, self.high[n])
        if low > high or (n in self.holes and not (left := self.holes[n] & Domain(((low, high),)))):
            raise Contradiction
        self.low[n], self.high[n] = (left.low, left.high) if n in self.holes else (low, high)
        self._wake(n)

    def _wake(self, n: int) -> None:
        queued = self._queued
        for other in [n, *self._users[n]] if self._nodes[n][2] else self._users[n]:
            if not queued[other]:
                queued[other] = True
                self._queue.append(other)

    def _revise(self, n: int) -> None:
        """Narrow a node by its operands, and them by it."""
        kind, parameters, operands = self._nodes[n]
        self._queued[n] = True  # Its own changes need not wake it.
        if kind in COMPARISONS or kind == "sum":
            self._linear(n, kind, parameters[0], parameters[1], operands)
        elif kind in ("and", "nand"):
            self._conjunction(n, int(kind == "and"), parameters, operands)
        elif kind == "var" and parameters:
            self.restrict(n, parameters)
        elif kind == "in":
            domain = self.domain(operands[0])
            if (common := domain & parameters) == domain or not common:
                self._narrow(n, int(bool(common)), int(bool(common)))
            elif self.low[n]:
                self.restrict(operands[0], common)
        elif kind in FUNCTIONS:
            self.restrict(n, FUNCTIONS[kind].domain(parameters, [*map(self.domain, operands)]))
            if kind == "abs":
                self._narrow(operands[0], -self.high[n], self.high[n])
            for operand in operands if kind == "extremum" else ():
                ends = (-inf, self.high[n]) if parameters > 0 else (self.low[n], inf)
                self._narrow(operand, *ends)
        self._queued[n] = False

    def _conjunction(self, n: int, true: int, signs: Sequence[int], x: Sequence[int]) -> None:
        """The node has the value `true` if all the signed operands hold."""
        low, high, unknown = self.low, self.high, []
        for sign, m in zip(signs, x, strict=True):
            if low[m] < high[m]:
                unknown.append((m, int(sign > 0)))
            elif low[m] != (sign > 0):
                self._narrow(n, 1 - true, 1 - true)
                return
        if not unknown:
            self._narrow(n, true, true)
        elif low[n] == high[n] and (low[n] == true or len(unknown) == 1):
            for m, value in unknown:
                value = value if low[n] == true else 1 - value
                self._narrow(m, value, value)

    def _linear(self, n: int, kind: str, k: int, weights: Sequence[int], x: Sequence[int]) -> None:
        low, high = self.low, self.high
        least = most = 0
        for weight, m in zip(weights, x, strict=True):
            least += weight * (low[m] if weight > 0 else high[m])
            most += weight * (high[m] if weight > 0 else low[m])
        if kind == "sum":
            self._narrow(n, k + least, k + most)
            floor, ceiling = low[n] - k, high[n] - k
        elif least == most or not least <= k <= most or (kind == "<=" and k == most):
            holds = int(most <= k if kind == "<=" else (least == k) == (kind == "="))
            self._narrow(n, holds, holds)
            return
        elif low[n] < high[n]:
            return
        elif kind == "<=":
            floor, ceiling = (least, k) if low[n] else (k + 1, most)
        elif low[n] == (kind == "="):
            floor = ceiling = k
        else:
            if len(x) == 1 and k % weights[0] == 0:
                self.restrict(x[0], self.domain(x[0]).without(k // weights[0]))
            return
        up, down = ceiling - least, most - floor  # How far a term can be from each of its ends.
        room = min(up, down)
        ends = [(w, m, low[m], high[m]) for w, m in zip(weights, x, strict=True)]
        for weight, m, lowest, highest in ends:
            if abs(weight) * (highest - lowest) > room:
                rise, fall = (up, down) if weight > 0 else (down, up)
                self._narrow(m, highest - fall // abs(weight), lowest + rise // abs(weight))
