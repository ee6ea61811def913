"""Writing linear constraints as OPB, and cardinality constraints as KNF."""

from collections.abc import Iterable, Iterator

import numpy as np

from cnfkit.cnf.blocks import CHUNK
from cnfkit.cnf.linear import LinearConstraints
from cnfkit.cnf.literals import in_chunks
from cnfkit.cnf.sums import AT_MOST, EQUAL, Sums
from cnfkit.dimacs.tokens import as_text


def opb_pieces(
    linear: LinearConstraints, header: Iterable[bytes], opb_2024: bool
) -> Iterator[bytes]:
    """The strictest dialect, which all solvers read: no `~`, no `<=` and no variable twice.

    There must be a variable. The goal must be over variables, and to minimise.
    The longer first line of 2024 is optional, because clasp 3.3 cannot read it.
    """
    sums, chunks = linear.sums.over_variables(), in_chunks(linear.clauses, CHUNK)
    first_line = b"* #variable= %d #constraint= %d" % (linear.variables, linear.size)
    if opb_2024:
        magnitudes = [_magnitude(sums), *(_magnitude(Sums.from_clauses(c)) for c in chunks)]
        magnitudes.append(int(np.abs(linear.goal.weights).sum()) if linear.goal else 0)
        equalities, bits = (sums.relations == EQUAL).sum(), max(1, *magnitudes).bit_length()
        first_line += b" #equal= %d intsize= %d" % (equalities, bits)
    yield first_line + b"\n"
    yield from (b"*" + line[1:] for line in header)
    yield from (b"*%s\n" % line[1:] for line in linear.directives.lines)
    if goal := linear.goal:
        terms = zip(goal.weights.tolist(), goal.literals.tolist(), strict=True)
        yield b"min: %s;\n" % (b"".join(b"%+d x%d " % term for term in terms) or b"+0 x1 ")
    for chunk in chunks:
        yield _opb_lines(Sums.from_clauses(chunk).over_variables())
    yield _opb_lines(sums)


def knf_pieces(linear: LinearConstraints, header: Iterable[bytes]) -> Iterator[bytes]:
    """Each sum must say that at least so many of its literals hold."""
    yield from header
    yield b"p knf %d %d\n" % (linear.variables, linear.size)
    yield from (line + b"\n" for line in linear.directives.lines)
    yield from map(as_text, in_chunks(linear.clauses, CHUNK))
    sums = linear.sums
    lines = as_text(np.insert(sums.literals, np.cumsum(sums.lengths), 0)).splitlines()
    yield b"".join(b"k %d %s\n" % row for row in zip(sums.bounds.tolist(), lines, strict=True))


def _magnitude(sums: Sums) -> int:
    """The largest total of a constraint's absolute weights and bound, once it has no `~`."""
    bounds = sums.bounds - sums.totals(sums.weights * (sums.literals < 0))
    return int((sums.totals(np.abs(sums.weights)) + np.abs(bounds)).max(initial=0))


def _opb_lines(sums: Sums) -> bytes:
    signs = np.where(sums.relations == AT_MOST, -1, 1)
    weights = sums.weights * np.repeat(signs, sums.lengths)
    pairs = np.column_stack([weights, sums.literals]).ravel()
    numbers = np.insert(pairs, 2 * np.cumsum(sums.lengths), 0).astype(
        np.result_type(pairs, sums.bounds)
    )
    numbers[np.cumsum(2 * sums.lengths + 1) - 1] = sums.bounds * signs
    templates = [
        (b"%+d x%d " * length or b"+0 x1 ") + (b"= %d ;\n" if relation == EQUAL else b">= %d ;\n")
        for length, relation in zip(sums.lengths.tolist(), sums.relations.tolist(), strict=True)
    ]
    return b"".join(templates) % tuple(numbers.tolist())
