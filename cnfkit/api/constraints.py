"""Cardinality constraints for a formula of your own."""

from numpy.typing import ArrayLike

from cnfkit.cnf.formula import Formula
from cnfkit.encodings.constraints import Constraints


def at_most(
    cnf: Formula, literals: ArrayLike, k: int, *, amo: str | None = None, card: str | None = None
) -> None:
    """At most k of the literals hold: of each row, if there are several."""
    Constraints(cnf, amo, card).at_most(literals, k)


def at_least(
    cnf: Formula, literals: ArrayLike, k: int, *, amo: str | None = None, card: str | None = None
) -> None:
    """At least k of the literals hold: of each row, if there are several."""
    Constraints(cnf, amo, card).at_least(literals, k)


def exactly(
    cnf: Formula, literals: ArrayLike, k: int, *, amo: str | None = None, card: str | None = None
) -> None:
    """Exactly k of the literals hold: of each row, if there are several."""
    Constraints(cnf, amo, card).exactly(literals, k)
