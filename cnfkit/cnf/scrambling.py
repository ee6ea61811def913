"""Shuffling and xorifying a formula.

Each returns the new formula, and a matrix whose row v has the literals whose XOR stands for the old
variable v + 1. Satisfiability, costs and the truth of a quantified formula stay the same.
"""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import (
    Literals,
    clause_lengths,
    clauses_by_length,
    frozen,
    in_chunks,
    spelling,
)
from cnfkit.support.arrays import Indices

# Past this, the number of clauses is too large in any case, and need not be worked out.
_LARGEST_EXPONENT = 200
_PER_CHUNK = 8192


def shuffled(formula: Formula, seed: int) -> tuple[Formula, Literals]:
    """Permute the variables, the clauses and the literals of each clause, and flip some signs."""
    random, count = np.random.default_rng(seed), formula.variable_count
    signs = random.choice([1, -1], count)
    rows = ((random.permutation(count) + 1) * signs).astype(np.int32)[:, None]
    images = np.concatenate([[0], rows[:, 0], -rows[::-1, 0]]).astype(np.int32)
    result = _frame(formula, rows)
    hard, _ = _permuted(images[formula.flat()], random)
    for chunk in in_chunks(hard, _PER_CHUNK):
        result.add_chunk(chunk)
    if soft := list(formula.soft_chunks()):
        chunk, weights = map(np.concatenate, zip(*soft, strict=True))
        clauses, order = _permuted(images[chunk], random)
        result.add_soft_chunk(clauses, weights[order])
    return result, rows


def xorified(formula: Formula, width: int) -> tuple[Formula, Literals]:
    """Put an XOR of `width` new variables for each variable. The clauses come out by length.

    Of the clauses that a false clause becomes, exactly one is false. So each keeps its weight.
    """
    rows = Formula(formula.max_clauses).auxiliaries(formula.variable_count, width)
    result = _frame(formula, rows)
    for _, clauses in clauses_by_length(formula.flat()):
        _add_xorified(result, xor_literals(rows, clauses))
    for chunk, weights in formula.soft_chunks():
        for positions, clauses in clauses_by_length(chunk):
            part = result.annex()
            _add_xorified(part, xor_literals(rows, clauses))
            result.reserve_spelt_out(part.clause_count, part.clause_count * clauses[0].size * width)
            each = part.clause_count // len(clauses)
            result.add_soft_chunk(part.flat(), np.repeat(weights[positions], each))
    return result, rows


def xor_literals(rows: Literals, literals: Literals) -> Literals:
    """For each literal, along a new axis, those whose XOR it is. Negating one negates the XOR."""
    result: Literals = rows[np.abs(literals) - 1]
    result[..., 0] *= np.sign(literals)
    return result


def _frame(formula: Formula, rows: Literals) -> Formula:
    """A formula with no clauses, over the new variables and with their quantifiers."""
    frame = Formula(formula.max_clauses)
    frame.declare("variables", rows.size)
    frame.weighted = formula.weighted
    for universal, block in formula.prefix:
        frame.quantify(np.sort(np.abs(rows[block - 1]), axis=None), universal=universal)
    return frame


def _permuted(clauses: Literals, random: "np.random.Generator") -> tuple[Literals, Indices]:
    """The clauses in a random order, and the old position of each."""
    sizes = clause_lengths(clauses) + 1
    order = random.permutation(len(sizes))
    ends = np.empty_like(order)
    ends[order] = np.cumsum(sizes[order]) - 1
    result = np.zeros_like(clauses)
    for positions, matrix in clauses_by_length(clauses):
        places = ends[positions, None] + np.arange(-matrix.shape[1], 0)
        result[places] = random.permuted(matrix, axis=1)
    return result, order


def _add_xorified(formula: Formula, xors: Literals) -> None:
    """`xors` has a row of XORs for each clause. Forbid each way of making them all false."""
    count, length, width = xors.shape
    if not length:
        formula.add_rows(xors[..., 0])
        return
    ways = 1 << min((width - 1) * length, _LARGEST_EXPONENT)
    formula.reserve(count * ways)
    formula.reserve_spelt_out(ways, ways * length * width)
    pattern = Formula(formula.max_clauses)
    x = pattern.variables("x", length, width)
    # A number's low bits choose the values of an XOR's inputs, and the last input makes it false.
    choices = np.arange(ways)[:, None] >> (width - 1) * np.arange(length) & (1 << width - 1) - 1
    free = spelling(x[:, :-1], choices)
    last = np.where((free > 0).sum(axis=-1) % 2, x[:, -1], -x[:, -1])
    pattern.add_rows(-np.concatenate([free, last[..., None]], axis=-1).reshape(ways, -1))
    formula.add_copies(pattern, frozen(xors.reshape(count, -1)))
