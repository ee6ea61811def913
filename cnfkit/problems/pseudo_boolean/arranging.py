"""Rewriting an objective with the help of the constraints, before it is bounded.

Where at most one of some literals is true, a few new literals spell the weight of that one, in
unary or in binary (Bofill and others 2022). In a plain count, literals that share a short
constraint are put side by side, so that a node of the totalizer counts them (after Reeves and
others 2025).
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.sums import AT_LEAST, AT_MOST, EQUAL, Sums
from cnfkit.cnf.weights import exact
from cnfkit.core.objective import Objective


def arranged(cnf: Formula, objective: Objective, rows: Sums) -> Objective:
    """An objective whose least value is the same for each solution of the hard `rows`."""
    size = len(objective.penalties)
    cost = Sums.of(objective.penalties, objective.weights, [size], EQUAL, 0).over_variables()
    weights = dict(zip(cost.literals.tolist(), cost.weights.tolist(), strict=True))
    constant, spelt = -int(cost.bounds[0]), dict[int, int]()
    for group, is_exact in _at_most_ones(rows):
        if sum(abs(x) in weights for x in group) < 2:
            continue
        values = {x: weights.pop(abs(x), 0) * (1 if x > 0 else -1) for x in group}
        constant -= sum(value for x, value in values.items() if x < 0)
        if not is_exact and min(values.values()) < 0:
            cnf.add([*group, none := int(cnf.auxiliary())])
            values[none], is_exact = 0, True
        constant += (least := min(values.values()) * is_exact)
        spelt |= _spelt(cnf, {x: value - least for x, value in values.items() if value > least})

    terms = weights | spelt
    literals, each = np.array([*terms], dtype=np.int32), exact([*terms.values()])
    if len({*map(abs, terms.values())}) == 1:
        order = np.argsort(_first_uses(rows, cnf.variable_count)[literals], kind="stable")
        literals, each = literals[order], each[order]
    result = Objective.sum_of(literals, each, constant=constant)
    offset = objective.scale.value(result.scale.offset)
    return replace(result, scale=replace(objective.scale, offset=offset))


def _at_most_ones(rows: Sums) -> list[tuple[list[int], bool]]:
    """The groups of three or more, the longest first, and whether one of each must be true."""
    rows = rows.select(rows.lengths > 2).over_variables()
    rows = rows.select(rows.totals(np.abs(rows.weights)) == rows.lengths)
    groups = []
    for sign, relation in (1, AT_MOST), (-1, AT_LEAST):
        room = sign * rows.bounds + rows.totals((sign * rows.weights < 0).astype(np.intp))
        for row in rows.select((room == 1) & np.isin(rows.relations, [relation, EQUAL])).each():
            groups.append(
                ((sign * row.weights * row.literals).tolist(), bool(row.relations[0] == EQUAL))
            )
    return sorted(groups, key=lambda g: -len(g[0]))


def _spelt(cnf: Formula, values: dict[int, int]) -> dict[int, int]:
    """New literals with weights, of which each of these literals implies its own value's worth."""
    levels = sorted({*values.values()})
    bits = max(levels, default=0).bit_length()
    if len(levels) > bits:
        digits = cnf.auxiliaries(bits).tolist()
        for x, value in values.items():
            for bit in (bit for bit in range(bits) if value >> bit & 1):
                cnf.add([-x, digits[bit]])
        return {digit: 1 << bit for bit, digit in enumerate(digits)}
    reached = dict(zip(levels, cnf.auxiliaries(len(levels)).tolist(), strict=True))
    for x, value in values.items():
        cnf.add([-x, reached[value]])
    for lower, higher in pairwise(levels):
        cnf.add([-reached[higher], reached[lower]])
    return {reached[level]: level - below for below, level in pairwise([0, *levels])}


def _first_uses(rows: Sums, variables: int) -> Literals:
    """Where each variable first occurs, if the shortest rows come first."""
    used = np.abs(rows.literals)[np.argsort(np.repeat(rows.lengths, rows.lengths), kind="stable")]
    firsts = np.full(variables + 1, len(used), dtype=np.int32)
    np.minimum.at(firsts, used, np.arange(len(used), dtype=np.int32))
    return firsts
