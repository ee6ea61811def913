"""Looking for a colouring under rules that reaches a given k."""

from collections.abc import Generator
from random import Random

import numpy as np

from cnfkit.graphs.algorithms.greedy_coloring import Colors
from cnfkit.graphs.algorithms.recoloring import Limits, completed
from cnfkit.problems.coloring.rules import Rules

# How long the first choice among named colours is tried. Each later one gets that much more.
_FIRST_TRY_SECONDS = 0.01


def reaching(
    rules: Rules, k: int | None, start: Colors, random: Random
) -> Generator[float, None, Colors]:
    """Returns such a colouring, made from `start`. Until then, it yields estimates of its seconds.

    There must be no obstacle to k.
    """
    palette = rules.palette(k)
    if k is None or len(palette) <= k:
        return (yield from _repaired(rules, palette, start, random))
    patience = 0.0
    while True:
        patience += _FIRST_TRY_SECONDS
        yield _FIRST_TRY_SECONDS
        if len(chosen := _choice_of(rules, k, start, random)) == k:
            attempt = _repaired(rules, chosen, start, random)
            seconds = patience
            try:
                while seconds > 0:
                    seconds -= (step := next(attempt))
                    yield step
            except StopIteration as success:
                return np.asarray(success.value)


def _repaired(
    rules: Rules, palette: Colors, start: Colors, random: Random
) -> Generator[float, None, Colors]:
    """`start` must meet the rules where its colours are in the palette, and each list has one."""
    columns = np.where(np.isin(start, palette), palette.searchsorted(start), len(palette))
    limits = Limits(*rules.table(palette), rules.size or 0)
    return palette[(yield from completed(rules.graph, columns, limits, random))]


def _choice_of(rules: Rules, k: int, start: Colors, random: Random) -> Colors:
    """k of the named colours, or more if no fewer seem to leave one in each list.

    Those that `start` uses least tend to go first.
    """
    palette = rules.palette(None)
    table = rules.table(palette)[1]
    uses, left = np.bincount(start[start >= 0], minlength=len(palette)), table.sum(axis=1)
    noise = random.choice([0.1, 1, 10]) * uses.max()
    kept = set(palette.tolist())
    for color in sorted(kept, key=lambda color: uses[color] + noise * random.random()):
        if len(kept) > k and (left > table[:, color]).all():
            kept.remove(color)
            left -= table[:, color]
    return np.array(sorted(kept), dtype=np.intp)
