"""Which format a table is in, when nothing but its cells can tell.

Every format is tried, and each accepts only a table that fits it all through. Those with the best
evidence remain. If they give one graph it is read, and otherwise the user must choose.
"""

from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

import numpy as np

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.formats import FORMATS
from cnfkit.graphs.read.tables.fit import Evidence, FormatMismatch, Hints
from cnfkit.graphs.read.tables.notations import COLON, splitter_for
from cnfkit.graphs.read.tables.suggestions import suggestions
from cnfkit.support.errors import InputError, held_warnings, warn
from cnfkit.tables.files import read_table
from cnfkit.tables.table import Table
from cnfkit.text.source import Source

# Any table fits `groups` and `bipartite`, so those two are never guessed.
_GUESSED = ("counted", "metis", "neighbours", "matrix", "tgf", "lgl", "edges")
_WITH_COLUMNS = ("edges", "neighbours")
_SUFFIXES = {".graph": "metis", ".metis": "metis"}


class _Reading(NamedTuple):
    graph: Graph
    evidence: Evidence
    warnings: list[str]

    def accept(self) -> Graph:
        for message in self.warnings:
            warn(message)
        return self.graph


def graphs_in(
    source: Source, format: str | None, columns: list[str], sheet: str | None
) -> Iterator[Graph]:
    """The table's graph; or several, if empty lines stand between whole matrices or lists."""
    table, hints = read_table(source, sheet, splitter_for), Hints(format, columns)
    if not len(table):
        raise table.error("it has no edges; is it empty?")
    for reading in _several(table, hints) or [_one(table, hints, source.suffix)]:
        yield reading.accept()


def _try(name: str, table: Table, hints: Hints) -> _Reading:
    reader = import_module(f"cnfkit.graphs.read.formats.{FORMATS[name].module}")
    with held_warnings() as warnings:
        graph, evidence = reader.fit(table, hints)
    graph.origin = graph.origin.in_format(graph.origin.format or name)
    return _Reading(graph, evidence, warnings)


def _one(table: Table, hints: Hints, suffix: str) -> _Reading:
    if hints.format:
        return _try(hints.format, table, hints)
    readings: list[_Reading] = []
    misfits = {}
    for name in _candidates(table, hints):
        # An edge list is never confirmed, so after a format that is, it need not be tried.
        confirmed = any(reading.evidence is Evidence.CONFIRMED for reading in readings)
        if (readings and hints.columns) or (confirmed and name == "edges"):
            break
        try:
            readings.append(_try(name, table, hints))
        except FormatMismatch as misfit:
            misfits[name] = misfit
    best = max((reading.evidence for reading in readings), default=Evidence.POSSIBLE)
    if best is Evidence.POSSIBLE:
        for fault in misfits.values():
            if fault.damaged:
                raise fault
    if not readings:
        raise _refusal(table, hints, misfits)
    *others, last = readings = [reading for reading in readings if reading.evidence is best]
    if all(_same(last.graph, other.graph) for other in others):
        return last
    for reading in readings:
        if reading.graph.origin.format == _SUFFIXES.get(suffix):
            return reading
    options = (_option(reading.graph) for reading in readings)
    raise table.error(f"it can be read as different graphs: {'; '.join(options)}")


def _candidates(table: Table, hints: Hints) -> tuple[str, ...]:
    if hints.columns:
        return _WITH_COLUMNS
    bits = len(table.texts) < 100 and np.isin(table.texts.numbers[table.cells], (0, 1)).all()
    return ("matrix",) if bits and table.width > 2 and len(table) > 1 else _GUESSED


def _option(graph: Graph) -> str:
    name = str(graph.origin.format)
    summary = FORMATS[name].summary
    return f"--format {name} ({summary[0].lower()}{summary[1:]}) gives {graph.describe()}"


def _several(table: Table, hints: Hints) -> list[_Reading]:
    """House of Graphs and nauty's showg write one matrix or one set of lists after another."""
    cuts = (np.flatnonzero(np.diff(table.lines) > 1) + 1).tolist()
    if (
        not cuts
        or hints.columns
        or (table.width < 3 and table.separator != COLON and table.width != 1)
    ):
        return []
    for name in "matrix", "neighbours":
        if hints.format not in (None, name):
            continue
        readings: list[_Reading] = []
        try:
            for start, stop in zip([0, *cuts], [*cuts, len(table)], strict=True):
                readings.append(_try(name, table[start:stop].compacted(), Hints()))
                if readings[-1].evidence is not Evidence.CONFIRMED:
                    raise FormatMismatch("it is not a whole graph", table)
        except FormatMismatch:
            continue
        names = [name for reading in readings for name in reading.graph.names]
        if len(set(names)) < len(names):
            return readings
    return []


def _same(first: Graph, second: Graph) -> bool:
    if first.numbers.keys() != second.numbers.keys() or len(first.edges) != len(second.edges):
        return False
    renumbered = np.array([first.numbers[name] for name in second.names], dtype=np.int32)
    return bool(first.joins(*renumbered[second.edges].T).all())


def _refusal(table: Table, hints: Hints, misfits: dict[str, FormatMismatch]) -> InputError:
    """Say why it is no edge list, and what else it could be if the user says so."""
    likeliest = "neighbours" if table.separator == COLON else "edges"
    fault = misfits.get(likeliest) or misfits["matrix"]
    advice = [fault.fact]
    for meaning, wish in [] if fault.complete or hints.columns else suggestions(table):
        try:
            graph = _try(str(wish.format), table, wish).graph
        except InputError:
            continue
        columns = f" --columns {','.join(wish.columns)}" if wish.columns else ""
        if len(graph.edges):
            advice.append(f"If {meaning}, --format {wish.format}{columns} gives {graph.describe()}")
    return InputError(". ".join(advice), fault.source, fault.line)
