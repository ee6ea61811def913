"""Splitting a chunk into clauses, for an engine to take. This runs in the worker process."""

from array import array
from collections.abc import Iterator

import cython

if not cython.compiled:
    from cnfkit.support.native import Int


def each_clause(chunk: bytes) -> Iterator[list[int]]:
    """The chunk holds 32-bit literals, and 0 ends each clause."""
    literals: list[int] = array("i", chunk).tolist()
    start: Int = 0
    end: Int
    for end in range(len(literals)):
        if not literals[end]:
            yield literals[start:end]
            start = end + 1
