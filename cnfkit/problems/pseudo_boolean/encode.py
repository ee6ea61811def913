"""A file's linear constraints as CNF.

Variables: `x` are the file's, and keep their numbers. An auxiliary follows for each product, and
then one for each soft sum, which is true if that sum is broken.

Clauses:
- a product is true exactly when all its factors are;
- each sum is within its bound, unless it is broken. For !=, it is either below or above;
- the file's own clauses, and its XORs;
- the objective, with the costs of the broken sums, is k or better, and below the top cost of a WBO.

`--pb` chooses the encoding of a sum. By default, arranging.py first rewrites the objective.
The papers are cited in cnfkit/encodings/pseudo_boolean.
"""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.linear import LinearConstraints
from cnfkit.cnf.literals import Bits, Literals, clause_lengths, clauses_by_length
from cnfkit.cnf.sums import UNEQUAL, Sums, low_and_high
from cnfkit.core.objective import Objective
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Solution
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.pseudo_boolean.arranging import arranged
from cnfkit.support.arrays import runs_by_length
from cnfkit.support.errors import InputError


def encode(
    linear: LinearConstraints,
    k: int | None,
    cnf: Formula,
    constraints: Constraints,
    options: EncodeOptions,
) -> Layout:
    if options.counting:
        linear.directives.heed()
    cnf.declare("x", linear.variables)
    _define_products(cnf, linear.products)
    broken = _add_sums(cnf, constraints, linear.sums)
    cnf.add_chunk(linear.clauses)
    for _, xors in clauses_by_length(linear.xors):
        constraints.odd(xors)
    if (goal := linear.goal) is None:
        if options.weighted:
            raise InputError("this file has no objective, so it has no WCNF")
        return Layout(countable=True, directives=linear.directives)
    objective = Objective.sum_of(
        np.concatenate([goal.literals, broken]),
        np.concatenate([goal.weights, linear.sums.costs[linear.sums.soft]]),
        maximise=goal.maximise,
        constant=goal.constant,
    )
    if linear.top is not None and (k is None or k >= linear.top):
        k = linear.top - 1
    bounded = objective
    if k is not None and options.are_default and not constraints.keeps_sums:
        hard = [linear.sums.select(~linear.sums.soft), Sums.from_clauses(linear.clauses)]
        bounded = arranged(cnf, objective, Sums.joined(hard))
    bounded.restrict(cnf, constraints, k)
    return Layout(countable=True, objective=objective, directives=linear.directives)


def decode(linear: LinearConstraints, x: Bits) -> Solution:
    model = np.where(x, 1, -1) * np.arange(1, len(x) + 1)
    named = dict(zip(linear.names, x[len(x) - len(linear.names) :].tolist(), strict=True))
    return {"model": model.tolist()} | ({"values": named} if named else {})


def _define_products(cnf: Formula, products: Literals) -> None:
    lengths, factors = clause_lengths(products), products[products != 0]
    defined = cnf.auxiliaries(len(lengths))
    cnf.add_each(-np.repeat(defined, lengths), factors)
    for rows, places in runs_by_length(lengths):
        cnf.add_rows(np.column_stack([defined[rows], -factors[places]]))


def _add_sums(cnf: Formula, constraints: Constraints, sums: Sums) -> Literals:
    """Returns, for each soft sum, a variable that is true if it is broken."""
    soft = sums.soft
    broken = np.zeros(len(soft), dtype=np.int32)
    broken[soft] = cnf.auxiliaries(int(soft.sum()))
    for rows, places in runs_by_length(sums.lengths, 2 * sums.relations + soft):
        relation, bounds = sums.relations[rows[0]], sums.bounds[rows]
        x, weights = sums.literals[places], sums.weights[places]
        unless = broken[rows] if soft[rows[0]] else None
        if relation == UNEQUAL:
            not_below, not_above = cnf.auxiliaries(len(rows)), cnf.auxiliaries(len(rows))
            constraints.weighing_between(x, weights, None, bounds - 1, not_below)
            constraints.weighing_between(x, weights, bounds + 1, None, not_above)
            excuses = [] if unless is None else [unless]
            cnf.add_rows(np.column_stack([-not_below, -not_above, *excuses]))
        else:
            low, high = low_and_high(relation, bounds)
            constraints.weighing_between(x, weights, low, high, unless)
    return broken[soft]
