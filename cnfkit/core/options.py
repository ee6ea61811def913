"""`EncodeOptions`: the choices that shape a problem's formula."""

from dataclasses import dataclass
from typing import Annotated, TypeAlias

from cnfkit.cnf.formula import MAX_CLAUSES
from cnfkit.encodings.registry import AMO, CARD
from cnfkit.support.parameters import FORMULA, Option

MaxClauses: TypeAlias = Annotated[
    int, Option(f"Refuse a larger formula (default {MAX_CLAUSES:,}).", section=FORMULA, brief=False)
]


@dataclass(frozen=True, kw_only=True)
class EncodeOptions:
    """None leaves the choice to the problem."""

    amo: Annotated[
        str | None,
        Option("At-most-one encoding: see 'cnfkit list amo'.", choices=AMO, section=FORMULA),
    ] = None
    card: Annotated[
        str | None,
        Option("Cardinality encoding: see 'cnfkit list card'.", choices=CARD, section=FORMULA),
    ] = None
    encoding: Annotated[str | None, Option("The model, by default the first:", section=FORMULA)] = (
        None
    )
    symmetry: Annotated[bool | None, Option(section=FORMULA, brief=False)] = None
    seed: Annotated[
        int,
        Option(
            "Fixes every random choice (default 0).",
            most=2_000_000_000,
            section=FORMULA,
            brief=False,
        ),
    ] = 0
    weighted: Annotated[
        bool,
        Option(
            "Write MaxSAT, in the dialect of 2022.", flags="--wcnf", section=FORMULA, brief=False
        ),
    ] = False
    max_clauses: MaxClauses = MAX_CLAUSES

    # The search sets the last two. For `counting`, each solution of the problem must be exactly one
    # assignment to the named variables. An `incremental` formula gets its bounds added later.
    counting: bool = False
    incremental: bool = False
