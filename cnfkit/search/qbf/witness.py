"""Confirms the values that a QBF solver gives for the outermost block, and repairs wrong ones.

DepQBF can print wrong values with a right verdict. Values are right if fixing them leaves the
verdict as it was. If it does not, bisection finds the first value that changes the verdict. That
variable must take the other value, and the search goes on from the next.
"""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.model import Model
from cnfkit.solvers.base import Verdict
from cnfkit.support.errors import CheckError, warn


class _GaveUp(Exception):
    """The solver reached a limit of its own."""


def confirmed(formula: Formula, verdict: Verdict, decide: Callable[[Formula], Verdict]) -> Verdict:
    """Returns the verdict with confirmed values, or with none if the solver gives up on them."""
    universal, outermost = formula.quantifiers()[0]
    if verdict.model is None or verdict.satisfiable in (None, universal):
        return verdict
    literals = verdict.model.true_literals(outermost)

    def changes_verdict(count: int) -> bool:
        satisfiable = decide(_with_fixed(formula, literals[:count])).satisfiable
        if satisfiable is None:
            raise _GaveUp
        return satisfiable != verdict.satisfiable

    right, size = 0, len(literals)
    try:
        while changes_verdict(size):
            if right == size:
                raise CheckError("a second call, with the outermost block fixed, contradicts it")
            right = bisect_left(range(size), True, lo=right + 1, key=changes_verdict)
            literals[right - 1] *= -1
    except _GaveUp:
        warn("the solver gave up on confirming its values, so they are left out")
        return replace(verdict, model=None)
    return replace(verdict, model=Model(literals, formula.variable_count))


def _with_fixed(formula: Formula, literals: Literals) -> Formula:
    """Returns a copy in which the first variables of the outermost block have these values."""
    (universal, outermost), *inner = formula.quantifiers()
    fixed = formula.copy()
    fixed.prefix = []
    fixed.quantify(np.abs(literals), universal=False)
    for kind, block in [(universal, outermost[len(literals) :]), *inner]:
        fixed.quantify(block, universal=kind)
    fixed.add_each(literals)
    return fixed
