"""Literals are 32-bit integers as in DIMACS: v or -v for a variable v >= 1."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnfkit.support.arrays import Indices, runs_by_length
from cnfkit.support.errors import InputError

Literals: TypeAlias = NDArray[np.int32]
Bits: TypeAlias = NDArray[np.bool_]

# Constants may stand where literals do. A clause with TRUE is dropped and FALSE is left out of
# its clause, so the border of a recurrence needs no clauses of its own.
TRUE = 2**31 - 1
FALSE = -TRUE


def frozen(literals: Literals) -> Literals:
    """Make an array read-only, so that a formula can keep it without copying it."""
    literals.flags.writeable = False
    return literals


def negated(literals: Literals) -> Literals:
    """`-literals`, read-only, so that several families of clauses can share it."""
    return frozen(-np.asarray(literals)).view(type(literals))


def bordered(literals: Literals, constant: int, *widths: tuple[int, int]) -> Literals:
    """`literals` padded with a constant, by a (before, after) pair of widths for each axis."""
    return frozen(np.pad(np.asarray(literals), widths, constant_values=constant))


def spelling(bits: Literals, number: ArrayLike) -> Literals:
    """The literals that say that `bits`, lowest first on the last axis, equal `number`."""
    digits = (np.asarray(number)[..., None] >> np.arange(bits.shape[-1])) & 1
    return np.where(digits, bits, -bits)


def bits_for(count: int) -> int:
    """How many bits tell `count` things apart."""
    return max(count - 1, 0).bit_length()


def clauses_by_key(keys: ArrayLike, literals: ArrayLike) -> Literals:
    """One clause for each distinct key, of the literals that have it: flat, each ended by 0."""
    ends = np.unique(keys)
    order = np.argsort(np.concatenate([keys, ends]), kind="stable")
    return np.concatenate([literals, np.zeros(len(ends), np.int32)], dtype=np.int32)[order]


def clause_starts(chunk: Literals) -> NDArray[np.intp]:
    """Where each clause begins, in a flat array of clauses that are each ended by 0."""
    return np.concatenate(([0], np.flatnonzero(chunk == 0)[:-1] + 1))


def clause_lengths(chunk: Literals) -> NDArray[np.intp]:
    return np.diff(np.flatnonzero(chunk == 0), prepend=-1) - 1


def clauses_by_length(chunk: Literals) -> Iterator[tuple[Indices, Literals]]:
    """For each length, the numbers of the clauses that have it, and a matrix of those clauses."""
    literals = chunk[chunk != 0]
    return ((rows, literals[places]) for rows, places in runs_by_length(clause_lengths(chunk)))


def in_chunks(clauses: Literals, size: int) -> list[Literals]:
    """Cut a flat array of clauses into pieces of about so many clauses."""
    return np.split(clauses, np.flatnonzero(clauses == 0)[size::size] + 1)


def checked(values: ArrayLike, variables: int, *, constants: bool = True) -> Literals:
    """Check that `values` are literals over 1..variables, and return them read-only."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError("rows of literals must all have the same length") from None
    if array.size:
        if array.dtype.kind not in "iu":
            raise InputError(f"literals must be integers, not {array.dtype}")
        if not array.all():
            raise InputError("0 is not a literal; variables count from 1")
        if int(array.max()) > variables or int(array.min()) < -variables:
            for stray in np.unique(array[(array > variables) | (array < -variables)]).tolist():
                if not (constants and abs(stray) == TRUE):
                    raise unallocated(stray, variables)
    if array.dtype == np.int32 and _is_frozen(array):
        return array
    return frozen(array.astype(np.int32))


def unallocated(literal: int, variables: int) -> InputError:
    return InputError(
        f"the literal {literal} is not among the formula's {variables} variables; "
        "get variables from Formula.variables()"
    )


def _is_frozen(array: object) -> bool:
    while isinstance(array, np.ndarray):
        if array.flags.writeable:
            return False
        array = array.base
    return True
