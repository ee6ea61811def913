"""Solutions that give each of the things 1..n a number, such as a colour or a hole."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.literals import Bits
from cnfkit.core.problem import require


def numbered(values: ArrayLike) -> dict[str, int]:
    return {str(thing): value for thing, value in enumerate(np.asarray(values).tolist(), 1)}


def chosen_columns(rows: Bits) -> list[int]:
    """For each row, its first true column, counted from 1; or 0 if it has none."""
    return [int(row.argmax()) + 1 if row.any() else 0 for row in rows]


def checked_values(given: Mapping[str, int], n: int, most: int, noun: str) -> list[int]:
    """The values of 1..n, each of which must be from 1 to `most`."""
    values = [given.get(str(thing), 0) for thing in range(1, n + 1)]
    require(
        len(given) == n and all(1 <= v <= most for v in values), f"a {noun} is missing or wrong"
    )
    return values
