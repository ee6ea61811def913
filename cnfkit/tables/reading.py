"""`Reading`: the role that each column of a table was given."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

# A column's title, or else its number from 1.
Label: TypeAlias = str | int

_MOST_SHOWN = 6
_LONGEST_TITLE = 30


class Reading(NamedTuple):
    """In the `summary`, `{role}` stands for that role's columns: `384 exams ({members})`."""

    source: str
    summary: str
    roles: dict[str, Label | list[Label]]
    left_out: list[Label]

    def __str__(self) -> str:
        text = self.summary.format_map({role: _listed(x) for role, x in self.roles.items()})
        return text + (f"; left out: {_listed(self.left_out)}" if self.left_out else "")

    def columns(self) -> dict[str, Any]:
        return {**self.roles, "left_out": self.left_out}


def as_input(main: Reading | None, others: Sequence[Reading] = ()) -> dict[str, Any]:
    """The keys that a result's `input` has for the instance's own table, and those beside it."""
    keys: dict[str, Any] = {"columns": main.columns(), "reading": str(main)} if main else {}
    tables = [{"file": x.source, "columns": x.columns(), "reading": str(x)} for x in others]
    return keys | ({"other_tables": tables} if tables else {})


def _listed(labels: Label | list[Label]) -> str:
    each = labels if isinstance(labels, list) else [labels]
    if (
        len(each) > 2
        and isinstance(each[0], int)
        and each == [*range(each[0], each[0] + len(each))]
    ):
        return f"columns {each[0]} to {each[-1]}"
    names = [f"column {x}" if isinstance(x, int) else " ".join(x.split()) for x in each]
    names = [x if len(x) <= _LONGEST_TITLE else f"{x[:_LONGEST_TITLE]}..." for x in names]
    if len(names) > _MOST_SHOWN:
        names[_MOST_SHOWN - 1 :] = [f"{len(names) - _MOST_SHOWN + 1:,} more"]
    return ", ".join(names)
