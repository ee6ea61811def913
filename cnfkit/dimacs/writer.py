"""Writing a formula as DIMACS CNF, or as WCNF or QDIMACS if it has weights or quantifiers."""

from collections.abc import Iterator, Sequence

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.dimacs.tokens import speller


def dimacs_pieces(
    formula: Formula, *, legacy: bool = False, directives: Sequence[bytes] = ()
) -> Iterator[bytes]:
    """The `p` line and one clause a line, some thousands at a time.

    WCNF is that of 2022, which has no `p` line, unless it is to be `legacy`. Model counters expect
    their `directives` after the `p` line, but for `c t`; QDIMACS allows no comment there.
    """
    early = [bool(formula.prefix) or line.split(None, 2)[1] == b"t" for line in directives]
    yield from (line + b"\n" for line, first in zip(directives, early, strict=True) if first)
    size = formula.variable_count, formula.total_count
    hard = b"h " if formula.weighted else b""
    if not formula.weighted:
        yield b"p cnf %d %d\n" % size
    elif legacy:
        top = formula.total_weight + 1
        yield b"p wcnf %d %d %d\n" % (*size, top)
        hard = b"%d " % top
    yield from (line + b"\n" for line, first in zip(directives, early, strict=True) if not first)
    spell = speller(formula.variable_count)
    for universal, block in formula.quantifiers() if formula.prefix else ():
        yield (b"a " if universal else b"e ") + spell(np.append(block, np.int32(0)))
    for chunk in formula.chunks():
        lines = spell(chunk)
        yield hard + lines.replace(b"\n", b"\n" + hard)[: -len(hard)] if hard else lines
    for chunk, weights in formula.soft_chunks():
        pairs = zip(weights.tolist(), spell(chunk).splitlines(), strict=True)
        yield b"".join(b"%d %s\n" % pair for pair in pairs)
