"""`EncodeOptions`: the choices that shape a problem's formula."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, TypeAlias

from cnfkit.cnf.formula import MAX_CLAUSES, Formula
from cnfkit.encodings.constraints import Constraints
from cnfkit.encodings.registry import AMO, CARD, PB
from cnfkit.support.parameters import FORMULA, Option
from cnfkit.support.registry import Registry

_usual = partial(Option, section=FORMULA)
_rare = partial(_usual, brief=False)
_UNENCODED = ("opb", "opb_2024", "knf")
_NOT_COUNTED = ("weighted", "wcnf_legacy", *_UNENCODED)
MaxClauses: TypeAlias = Annotated[int, _rare(f"Refuse a larger formula (default {MAX_CLAUSES:,}).")]


def _integers() -> Registry[Any]:
    """Imported when needed, since most problems have no integers."""
    from cnfkit.encodings.integer.registry import INT

    return INT


@dataclass(frozen=True, kw_only=True)
class EncodeOptions:
    """None leaves the choice to the problem."""

    amo: Annotated[
        str | None, _usual("At-most-one encoding: see 'cnfkit list amo'.", choices=AMO)
    ] = None
    card: Annotated[
        str | None, _usual("Cardinality encoding: see 'cnfkit list card'.", choices=CARD)
    ] = None
    pb: Annotated[
        str | None, _rare("Encoding of weighted sums: see 'cnfkit list pb'.", choices=PB)
    ] = None
    encoding: Annotated[str | None, _usual("The model, by default the first:")] = None
    symmetry: Annotated[bool | None, _rare()] = None
    strengthen: Annotated[
        bool,
        _rare("Build proved bounds into the formula. The solutions stay.", excludes=_UNENCODED),
    ] = False
    seed: Annotated[int, _rare("Fixes every random choice (default 0).", most=2_000_000_000)] = 0
    weighted: Annotated[bool, _rare("Write MaxSAT, in the dialect of 2022.", flags="--wcnf")] = (
        False
    )
    projection: Annotated[
        bool, _rare("Write it for a model counter, with a 'c p show' line.", excludes=_NOT_COUNTED)
    ] = False
    max_clauses: MaxClauses = MAX_CLAUSES
    int: Annotated[
        str | None, _rare("Representation of integers: see 'cnfkit list int'.", choices=_integers)
    ] = None

    # The search sets the last three. For `counting`, each solution of the problem must be exactly
    # one assignment to the named variables. An `incremental` formula gets its bounds added later.
    counting: bool = False
    incremental: bool = False
    encoding_was_filled_in: bool = False

    @property
    def are_default(self) -> bool:
        """Whether the user named no encoding, so that the formula may improve with each release."""
        is_named = (
            self.amo or self.card or self.pb or (self.encoding and not self.encoding_was_filled_in)
        )
        return not is_named

    def constraints(self, cnf: Formula) -> Constraints:
        return Constraints(cnf, self.amo, self.card, self.pb)
