"""`Directives`: what a DIMACS file tells a model counter."""

import re
from dataclasses import dataclass, replace

from cnfkit.cnf.literals import Literals
from cnfkit.support.errors import InputError

_WEIGHTED_LITERAL = re.compile(rb"^(c\s+p\s+weight\s+)(-?)([0-9]{1,18})\b")


@dataclass(frozen=True)
class Directives:
    """`lines` are the comments themselves, to be written again with the formula.

    `shown` holds the variables that a count is projected on, or None for all. A `fault` makes
    counting impossible, and the `caveats` are to be told with a count; neither hinders solving.
    `lost_weights` says that the file also had weights in a form that is not written again.
    """

    lines: tuple[bytes, ...] = ()
    shown: Literals | None = None
    fault: InputError | None = None
    caveats: tuple[str, ...] = ()
    lost_weights: bool = False

    def with_negated(self, variables: Literals) -> "Directives":
        """For the formula in which these variables have changed sign."""
        negated = set(variables.tolist())

        def renamed(match: re.Match[bytes]) -> bytes:
            negative = bool(match[2]) != (int(match[3]) in negated)
            return match[1] + b"-" * negative + match[3]

        return replace(self, lines=tuple(_WEIGHTED_LITERAL.sub(renamed, x) for x in self.lines))
