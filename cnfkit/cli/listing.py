"""`cnfkit list`: what is available on this machine."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import click

from cnfkit.cli.options import command, flag
from cnfkit.cli.printing import is_terminal, write_lines
from cnfkit.encodings.base import Encoding
from cnfkit.encodings.registry import AMO, CARD
from cnfkit.graphs.families import FAMILIES
from cnfkit.graphs.formats import FORMATS
from cnfkit.registry import Registry
from cnfkit.report import plain
from cnfkit.solvers.registry import SOLVERS, default_name
from cnfkit.text.output import open_output

Entries = list[dict[str, Any]]


def _solvers() -> Entries:
    return [
        {
            "name": solver.name,
            "kind": solver.kind,
            "incremental": solver.incremental,
            "default": solver.name == default_name(),
            "summary": solver.summary,
        }
        for solver in SOLVERS
        if solver.missing() is None
    ]


def _encodings(registry: Registry[Encoding]) -> Entries:
    return [{"name": e.name, "aliases": list(e.aliases), "summary": e.summary} for e in registry]


def _graphs() -> Entries:
    return [{"name": f.name, "usage": f.usage, "summary": f.summary} for f in FAMILIES.values()]


def _formats() -> Entries:
    return [{"name": name, "summary": entry.summary} for name, entry in FORMATS.items()]


_TOPICS: dict[str, Callable[[], Entries]] = {
    "solvers": _solvers,
    "amo": partial(_encodings, AMO),
    "card": partial(_encodings, CARD),
    "graphs": _graphs,
    "formats": _formats,
}


@command("list", examples=["cnfkit list solvers", "cnfkit list card --json"])
@click.argument("topic", type=click.Choice(list(_TOPICS)), required=False)
@flag("--json", help="Print a list of objects.")
def list_(topic: str | None, json: bool) -> None:
    """Show the solvers, encodings, graph families and graph formats here."""
    topics = {name: _TOPICS[name]() for name in ([topic] if topic else _TOPICS)}
    with open_output("-") as stream:
        if json:
            everything = [entry | {"topic": name} for name in topics for entry in topics[name]]
            write_lines(stream, [plain.json_line(everything)])
            return
        for position, (name, entries) in enumerate(topics.items()):
            columns = [name, *list(entries[0])[1:]]
            rows = [[plain.cell(value) for value in entry.values()] for entry in entries]
            if is_terminal(sys.stdout):
                from cnfkit.report.terminal import show_table

                show_table(columns, rows)
            else:
                write_lines(stream, [""] * bool(position) + list(plain.table_lines(columns, rows)))
