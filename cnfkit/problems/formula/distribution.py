"""Clauses over the variables alone, by the distributive law. There may be exponentially many.

A weighted threshold has a clause for each minimal cover. A cover is a set of wires so heavy that
the others cannot reach the threshold alone, so one of its wires must be true.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations
from typing import Any

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.problems.formula.circuit import Circuit, Threshold

# Counts are capped here, far above any size limit, so that the integers stay small.
_MAX_COUNT = 10**30
# Past this many partial sums, the covers are not counted but only bounded.
_MAX_STATES = 1_000_000


def distribute(cnf: Formula, circuit: Circuit, wires: list[int], wanted: list[int]) -> list[int]:
    """Make the wires true. Returns a literal for each `wanted` wire, which implies it."""
    for wire in wires:
        for clause in distributed(circuit, wire, cnf):
            cnf.add(clause)
    literals = [cnf.auxiliary() if circuit.is_gate(wire) else wire for wire in wanted]
    for literal, wire in zip(literals, wanted, strict=True):
        for clause in distributed(circuit, wire, cnf) if circuit.is_gate(wire) else ():
            cnf.add([*clause, -literal])
    return literals


def distributed(circuit: Circuit, wire: int, cnf: Formula) -> Iterator[list[int]]:
    """The clauses of a wire, without tautologies. Raises LimitError if they may not fit `cnf`.

    Each gate in a clause is replaced by one clause of its definition, until only variables are
    left. The choices are enumerated by backtracking, so only one clause is in memory at a time.
    """
    cnf.reserve_spelt_out(*_size(circuit, wire))
    if wire in (TRUE, FALSE):
        yield from [[]] * (wire == FALSE)
        return
    clause: dict[int, None] = {}
    # For each gate being expanded: its untried clauses, the gates to come, the clause's length.
    stack: list[tuple[Iterator[Sequence[int]], Any, int]] = [(iter([[wire]]), None, 0)]
    while stack:
        choices, gates, size = stack[-1]
        while len(clause) > size:
            clause.popitem()
        if (wires := next(choices, None)) is None:
            stack.pop()
            continue
        for other in wires:
            if circuit.is_gate(other):
                gates = other, gates
            elif -other in clause:
                break
            else:
                clause[other] = None
        else:
            if gates:
                stack.append((_clauses(circuit.definition(gates[0])), gates[1], len(clause)))
            else:
                yield sorted(clause, key=abs)


def _clauses(definition: Sequence[Sequence[int]] | Threshold) -> Iterator[Sequence[int]]:
    if isinstance(definition, Threshold) and definition.weights:
        return _minimal_covers(definition)
    if isinstance(definition, Threshold):
        return combinations(definition.wires, len(definition.wires) - definition.k + 1)
    return iter(definition)


def _size(circuit: Circuit, root: int) -> tuple[int, int]:
    """An upper bound on the clauses, and an estimate of their literals."""
    sizes: dict[int, tuple[int, int]] = {}  # Clauses, and the width of the widest.
    stack = [root] if circuit.is_gate(root) else []
    while stack:
        definition = circuit.definition(stack[-1])
        rows = [definition.wires] if isinstance(definition, Threshold) else definition
        if missing := [w for row in rows for w in row if circuit.is_gate(w) and w not in sizes]:
            stack += missing
            continue
        count = width = 0
        if isinstance(definition, Threshold) and definition.weights:
            parts = [sizes.get(w, (1, 1)) for w in definition.wires]
            count, width = _size_of_covers(definition, parts)
            rows = []
        for row in rows:
            parts = [sizes.get(w, (1, 1)) for w in row]
            taken = len(row) - definition.k + 1 if isinstance(definition, Threshold) else len(row)
            product = math.comb(len(row), min(taken, len(row) - taken, 100))
            for factor in sorted(c for c, _ in parts)[-taken:]:
                product = min(product * factor, _MAX_COUNT)
            count += product
            width = max(width, sum(sorted(w for _, w in parts)[-taken:]))
        sizes[stack.pop()] = min(count, _MAX_COUNT), min(width, circuit.variables)
    count, width = sizes.get(root, (0, 0))
    return count, count * width // 2


def _minimal_covers(threshold: Threshold) -> Iterator[list[int]]:
    """The heaviest wires are taken first, so a set is minimal when it first becomes a cover."""
    weights, rest = threshold.weights, _weights_from(threshold)
    lacking, place = rest[0] - threshold.k + 1, 0
    taken: list[int] = []
    while True:
        if lacking <= 0:
            yield [threshold.wires[i] for i in taken]
        if 0 < lacking <= rest[place]:
            taken.append(place)
            lacking -= weights[place]
        elif taken:
            place = taken.pop()
            lacking += weights[place]
        else:
            return
        place += 1


def _size_of_covers(threshold: Threshold, sizes: Sequence[tuple[int, int]]) -> tuple[int, int]:
    """Upper bounds on the number and the width of the clauses, given those of each wire."""
    rest, count, width, states = _weights_from(threshold), 0, 0, 0
    # For each weight that a set may still lack: the clauses of such sets, and the widest of them.
    partial = {rest[0] - threshold.k + 1: (1, 0)}
    for place, (weight, (clauses, wide)) in enumerate(zip(threshold.weights, sizes, strict=True)):
        following = {lack: size for lack, size in partial.items() if lack <= rest[place + 1]}
        for lacking, (ways, widest) in partial.items():
            if ways >= _MAX_COUNT:
                return _MAX_COUNT, widest
            if lacking <= weight:
                count, width = count + ways * clauses, max(width, widest + wide)
            else:
                others, other_widest = following.get(lacking - weight, (0, 0))
                following[lacking - weight] = (
                    others + ways * clauses,
                    max(other_widest, widest + wide),
                )
        partial, states = following, states + len(following)
        if states > _MAX_STATES + len(sizes):
            return _by_sperner(sizes), sum(wide for _, wide in sizes)
    return count, width


def _by_sperner(sizes: Sequence[tuple[int, int]]) -> int:
    """No minimal cover holds another, so there are no more of them than sets of half the wires."""
    count = math.comb(len(sizes), min(len(sizes) // 2, 100))
    for clauses, _ in sizes:
        count = min(count * clauses, _MAX_COUNT)
    return count


def _weights_from(threshold: Threshold) -> list[int]:
    """The total weight from each place on, and a last 0."""
    return list(accumulate(reversed(threshold.weights), initial=0))[::-1]
