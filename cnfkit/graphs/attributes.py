"""What a file says beyond the simple graph: weights, repeated edges and allowed colours.

Readers only collect these. They are judged by the problem that uses them, so that a weight which is
not a number does not stop a colouring.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.support.digits import as_float
from cnfkit.support.errors import InputError

Floats: TypeAlias = NDArray[np.float64]

# A weight that is not given, and one that is given but is not a number.
MISSING = math.nan
UNREADABLE = math.inf


@dataclass(frozen=True, eq=False)
class Attributes:
    """`arcs` has the edges as the file lists them, if some come again or have weights.

    With `weights_count`, the format defines a weight as a number of parallel edges. `allowed` has
    colours, from 1, by vertex. Four messages are held back until a problem needs them. `doubt` is
    a warning if the problem uses edge weights, and `arc_fault` an error. `fault` is an error if it
    uses vertex weights, and `notice` is a warning if it ignores them.
    """

    arcs: NDArray[np.integer] | None = None
    arc_weights: Floats | None = None
    vertex_weights: Floats | None = None
    weights_count: bool = False
    doubt: str | None = None
    arc_fault: InputError | None = None
    fault: InputError | None = None
    notice: str | None = None
    allowed: Mapping[int, Sequence[int]] = field(default_factory=dict)


def as_weight(value: Any, default: float = MISSING) -> float:
    """The number that an attribute holds; `default` if it is empty, and else UNREADABLE."""
    if value is None or (isinstance(value, str | bytes) and not value.strip()):
        return default
    try:
        return as_float(value)
    except (TypeError, ValueError, OverflowError):
        return UNREADABLE


def differ(weights: Floats | None) -> bool:
    """Whether the weights are not all the same. A missing one is 1."""
    if weights is None:
        return False
    known = np.nan_to_num(weights[~np.isinf(weights)], nan=1)
    return bool((known != known[:1]).any())
