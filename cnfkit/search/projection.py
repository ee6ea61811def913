"""A formula whose models match the solutions that are to be counted."""

from dataclasses import replace

import numpy as np

from cnfkit.core.encoded import Encoded, encode_problem
from cnfkit.support.errors import InputError, warn

_MISMATCH = "the models of this formula do not match its problem's solutions one to one"


def countable(encoded: Encoded) -> Encoded:
    """The same formula if it has one model for each solution, or else a new encoding that does."""
    encoded = _with_directives(encoded)
    if encoded.problem is None or (
        encoded.layout.countable and not (encoded.formula.weighted and encoded.edited)
    ):
        return encoded
    if encoded.edited:
        raise InputError(
            f"{_MISMATCH}, and encoding it again would lose the changes to the file; delete its "
            "'c cnfkit' lines to count its models"
        )
    if encoded.formula.weighted:
        return encoded  # It only serves to find the optimum.
    warn(f"{_MISMATCH}, so the problem in its header is encoded again")
    again = encode_problem(encoded.problem, replace(encoded.options, counting=True), quiet=True)
    return replace(again, input=encoded.input)


def warn_unless_one_to_one(encoded: Encoded) -> None:
    """For a question about variables, whose answer symmetry breaking could change."""
    if encoded.problem and not encoded.layout.countable:
        warn(f"{_MISMATCH}, so the answer is about the file; with --projection they do match")


def _with_directives(encoded: Encoded) -> Encoded:
    """Apply the file's directives. A different projection overrules the header's problem."""
    directives = encoded.directives
    directives.heed()
    if directives.shown is None or encoded.problem is None:
        return encoded
    same = np.array_equal(directives.shown, np.sort(encoded.named_variables()))
    if same and encoded.layout.countable:
        return encoded
    warn(
        "the file shows variables for counting, so a solution is an assignment to those, and "
        "not one of the problem in its header"
    )
    return replace(Encoded.plain(encoded.formula), input=encoded.input, directives=directives)
