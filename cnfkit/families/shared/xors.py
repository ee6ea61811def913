"""The two ways of writing parity equations, which `--encoding` chooses between."""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, spelling
from cnfkit.core.options import EncodeOptions
from cnfkit.encodings.constraints import Constraints

# Proof complexity studies the first. The second stays small however long an equation is.
ENCODINGS = ("direct", "chain")
# An equation that is longer than this has too many clauses in any case.
_LONGEST = 200


def reserve(cnf: Formula, options: EncodeOptions, rows: int, width: int) -> None:
    """Raise LimitError if `add_odd` is sure to, for a matrix of this shape with some columns."""
    each = 4 * (width - 2) if options.encoding == "chain" else 2 ** (min(width, _LONGEST) - 1)
    cnf.reserve(rows * each)


def add_odd(constraints: Constraints, options: EncodeOptions, x: Literals) -> None:
    """In each row of the matrix x, an odd number of literals are true."""
    (rows, width), cnf = x.shape, constraints.formula
    if options.encoding == "chain" or not x.size:
        constraints.odd(x)
        return
    reserve(cnf, options, rows, width)
    each = 2 ** (width - 1)
    cnf.reserve_spelt_out(each, each * width)
    # Forbid each assignment of even parity. Those are every second word of the Gray code.
    steps, pattern = 2 * np.arange(each, dtype=np.int32), Formula(cnf.max_clauses)
    pattern.add_rows(-spelling(pattern.variables("inputs", width), steps ^ (steps >> 1)))
    cnf.add_copies(pattern, x)
