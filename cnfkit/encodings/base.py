"""What an encoding must supply."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals

Encoder: TypeAlias = Callable[[Formula, Literals, int], None]


@dataclass(frozen=True)
class Encoding:
    """An encoding of "at most k of n literals are true".

    `at_most(cnf, x, k)` gets one row of literals and 1 <= k < n, and takes its auxiliaries from
    `cnf`. `Constraints` derives trivial bounds, at-least, exactly and many rows at once from it.

    `clauses(n, k)` is the number of clauses that it adds, or a lower bound, so that too large a
    formula is refused at once. `exactly` is for an encoding whose two bounds can share auxiliaries.
    """

    name: str
    summary: str
    at_most: Encoder
    clauses: Callable[[int, int], int] = lambda n, k: 0
    exactly: Encoder | None = None
    aliases: tuple[str, ...] = ()

    @staticmethod
    def at_most_one(
        name: str,
        summary: str,
        encode: Callable[[Formula, Literals], None],
        clauses: Callable[[int], int] = lambda n: 0,
        aliases: tuple[str, ...] = (),
    ) -> "Encoding":
        """An encoding for k = 1 alone, from `encode(cnf, x)` and `clauses(n)`."""
        return Encoding(
            name, summary, lambda cnf, x, _: encode(cnf, x), lambda n, _: clauses(n), None, aliases
        )
