"""Making copies of some clauses, each with other literals for its variables."""

import cython
import numpy as np

from cnfkit.cnf.literals import Literals, unallocated

if not cython.compiled:
    from cnfkit.support.native import Int, Ints, ints_of, tail


def substituted(chunk: Literals, rows: Literals) -> Literals:
    """The chunk once for each row, with `row[v]` for the variable v. Each row begins with 0."""
    chunk, rows = np.ascontiguousarray(chunk, np.int32), np.ascontiguousarray(rows, np.int32)
    variables, signs = np.abs(chunk), np.sign(chunk)
    length: Int = len(chunk)
    width: Int = rows.shape[1]
    if (largest := int(variables.view(np.uint32).max())) >= width:
        raise unallocated(largest, width - 1)
    result = np.empty(len(rows) * length, dtype=np.int32)
    variable_at: Ints = ints_of(variables)
    sign_at: Ints = ints_of(signs)
    table: Ints = ints_of(rows.ravel())
    copies: Ints = ints_of(result)
    for number in range(len(rows)):
        row, copy = tail(table, number * width), tail(copies, number * length)
        for index in range(length):
            copy[index] = sign_at[index] * row[variable_at[index]]
    return result
