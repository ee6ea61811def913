"""What a reader of tables is told, and how it answers."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from cnfkit.graphs.graph import Graph
from cnfkit.support.errors import InputError
from cnfkit.tables.table import Table


class Hints(NamedTuple):
    """What the user has said: the `format`, if any, and the `columns`, by title or from 1."""

    format: str | None = None
    columns: Sequence[str] = ()


class Evidence(IntEnum):
    """How well a table shows that it is in a format."""

    POSSIBLE = 0  # Nothing speaks against it.
    LIKELY = 1  # One thing agrees that seldom would by chance.
    CONFIRMED = 2  # All that the format says twice agrees, such as counts or both ends' lists.


class Fit(NamedTuple):
    graph: Graph
    evidence: Evidence = Evidence.CONFIRMED


class FormatMismatch(InputError):
    """The table is not in this format.

    If it is `damaged`, it evidently was meant to be. If the message is `complete`, no other format
    is worth suggesting.
    """

    def __init__(
        self,
        message: str,
        table: Table,
        row: int | None = None,
        *,
        damaged: bool = False,
        complete: bool = False,
    ) -> None:
        super().__init__(message, table.source, None if row is None else int(table.lines[row]))
        self.damaged = damaged
        self.complete = complete or damaged


def shown(table: Table, row: int) -> str:
    """A row for a message."""
    cells = table.texts.of(table.cells_of(row)[:20])
    text = (
        table.separator.join(cells) if table.separator in list(",;|") else " ".join(cells).strip()
    )
    return repr(text if len(text) <= 40 else text[:40] + "...")
