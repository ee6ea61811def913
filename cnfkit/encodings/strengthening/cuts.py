"""Gomory's mixed-integer cuts (1960), worked out in integers.

The simplex tableau only proposes how to add the rows up. Whatever it proposes, the sum is an
equation in whole numbers that are not negative: the variables and the rows' slacks. Taken modulo a
power of two, its terms must reach the right side's remainder, either from below or from above.
"""

import math

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.sums import AT_LEAST, Sums
from cnfkit.encodings.strengthening.relaxation import Bound, Floats, Integers, Relaxation

_MODULUS = 1 << 36  # It divides 2^64, so an overflow leaves the remainders right.
_ONE = 1 << 24
_LARGEST_WEIGHT = 1 << 14
_CUTS_PER_ROUND = 50
_LEAST_DEPTH = 1e-4
# The budget is in seconds that are estimated from counts of work, so every run is the same.
_BUDGET = 1.5
_SECONDS_PER_CUT, _SECONDS_PER_TERM = 4e-4, 4e-8
# Cutting ends once so many rounds have together closed less than this share of the gap.
_ROUNDS_TO_STALL, _LEAST_PROGRESS = 5, 0.02


def tightened_bound(relaxation: Relaxation, limit: int) -> Bound | None:
    """The best bound from rounds of cuts, until it passes the limit. None if nothing fits."""
    left, own = _BUDGET, len(relaxation.sums.lengths)
    bounds: list[Bound] = []
    gaps: list[float] = []
    while True:
        bound, seconds = relaxation.solve_within(left)
        if bound is None or bound.cost > limit:
            return bound
        bounds.append(bound)
        gaps.append(min(limit, 2**62) - bound.least / bound.unit)
        left -= seconds + _CUTS_PER_ROUND * (
            _SECONDS_PER_CUT + _SECONDS_PER_TERM * len(relaxation.sums.literals)
        )
        earlier = gaps[-1 - _ROUNDS_TO_STALL] if len(gaps) > _ROUNDS_TO_STALL else math.inf
        is_over = left <= 0 or gaps[-1] >= (1 - _LEAST_PROGRESS) * earlier
        if is_over or not len((cuts := _cuts_at(relaxation, bound.point)).lengths):
            return bounds[gaps.index(min(gaps))]
        relaxation.change(cuts, own + np.flatnonzero(bound.multipliers[own:] == 0))


def _cuts_at(relaxation: Relaxation, point: Floats) -> Sums:
    """Rows that every solution satisfies, and the relaxation's optimum `point` does not."""
    found = []
    for multipliers in relaxation.tableau(point, 2 * _CUTS_PER_ROUND):
        if (cut := _gomory(relaxation, multipliers, point > 0.5)) is None:
            continue
        weights, bound = _scaled_down(*cut)
        depth = (bound - weights @ point) / (np.linalg.norm(weights) or 1)
        if depth > _LEAST_DEPTH:
            x = np.flatnonzero(weights)
            found.append(
                (depth / np.sqrt(len(x) + 1), Sums.of(x + 1, weights[x], [len(x)], AT_LEAST, bound))
            )
    found.sort(key=lambda pair: -pair[0])
    return Sums.joined([cut for _, cut in found[:_CUTS_PER_ROUND]])


def _gomory(
    relaxation: Relaxation, multipliers: Floats, flipped: NDArray[np.bool_]
) -> tuple[Integers, int] | None:
    """Weights and a lower bound. A variable that is `flipped` is measured down from 1."""
    rows, signs = relaxation.sums, np.where(flipped, -1, 1)
    whole = np.rint(np.nan_to_num(multipliers) % 1 * _MODULUS).astype(np.int64)
    summed = relaxation.combined(whole)
    target = (int(whole @ rows.bounds) - int(summed @ flipped)) % _MODULUS
    if not 0.01 < target / _MODULUS < 0.99:
        return None

    def share(coefficients: Integers) -> Integers:
        """How much of the way each term goes, rounded up."""
        up, down = coefficients % _MODULUS, -coefficients % _MODULUS
        return np.minimum(-(-up * _ONE // target), -(-down * _ONE // (_MODULUS - target)))

    own, of_slacks = share(signs * summed), share(-rows.relations * whole) * rows.relations
    if np.abs(of_slacks) @ relaxation.sizes > 2**60:
        return None
    weights = signs * own + relaxation.combined(of_slacks)
    return weights, _ONE - int(own @ flipped) + int(of_slacks @ rows.bounds)


def _scaled_down(weights: Integers, bound: int) -> tuple[Integers, int]:
    """A weaker row with small weights. Those that are next to nothing are dropped."""
    negative = weights < 0
    degree, sizes = bound - int(weights @ negative), np.abs(weights)
    sizes = np.minimum(sizes, max(degree, 0))
    divisor = int(sizes.max(initial=0)) // _LARGEST_WEIGHT + 1
    is_tiny = 2 * sizes < divisor
    degree = -((int(sizes @ is_tiny) - degree) // divisor)
    sizes = -(-sizes // divisor) * ~is_tiny
    return np.where(negative, -sizes, sizes), degree - int(sizes @ negative)
