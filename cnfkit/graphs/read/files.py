"""From what the user typed to a graph, in whatever format.

A file with a signature goes to that format's reader. Any other is read as a table, which some
format must then fit. No format is the fallback.
"""

from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import Annotated

from cnfkit.graphs import generators
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.formats import FORMATS
from cnfkit.graphs.read.signatures import format_of, refuse_if_no_table
from cnfkit.support.errors import InputError, LimitError, held_warnings, warn
from cnfkit.support.parameters import Option
from cnfkit.support.registry import unknown_name
from cnfkit.tables.workbook import is_workbook
from cnfkit.text.source import PathName, Sheet, Source, TextEncoding

_Format = Annotated[str | None, Option("See 'cnfkit list formats'.", choices=list(FORMATS))]
_Columns = Annotated[
    str | Sequence[str | int],
    Option("A table's columns, by title or number.", metavar="A,B[,WEIGHT]", parse=str),
]


def read_graph(
    path: PathName,
    format: _Format = None,
    *,
    columns: _Columns = (),
    sheet: Sheet = None,
    text_encoding: TextEncoding = None,
) -> Graph:
    """The graph in a file, on standard input for `-`, or of a family such as `gen:queen:8`.

    `columns` names those of a table, by title or by number from 1.
    """
    graphs = read_graphs(path, format, columns=columns, sheet=sheet, text_encoding=text_encoding)
    with held_warnings() as warnings:
        graph, second = next(graphs), next(graphs, None)
    if second is not None:
        raise InputError(
            "it holds several graphs; give --each for a result on each", graph.origin.source
        )
    for message in warnings:
        warn(message)
    return graph


def read_graphs(
    path: PathName,
    format: _Format = None,
    *,
    columns: _Columns = (),
    sheet: Sheet = None,
    text_encoding: TextEncoding = None,
) -> Iterator[Graph]:
    """Each graph of a file that may hold many, read as it is asked for. There is at least one."""
    if format is not None and format not in FORMATS:
        raise InputError(unknown_name("format", format, list(FORMATS)))
    names = [str(c).strip() for c in (columns.split(",") if isinstance(columns, str) else columns)]
    if (len(names) == 1 and format != "groups") or len(set(names)) < len(names) or not all(names):
        raise InputError("--columns takes different columns with commas between, as in from,to")
    if isinstance(path, str) and path.startswith(generators.PREFIX):
        graph = generators.generate(path)
        graph.origin = graph.origin.in_format("family")
        yield graph
        return
    source, found = Source(path, text_encoding), False
    try:
        for graph in _graphs_in(source, format, names, sheet):
            source.warn_of_guessed_names(graph.given_names or ())
            found = True
            yield graph
    except LimitError as error:
        raise LimitError(f"{source.name}: {error}") from None
    if not found:
        raise source.error("it holds no graph; is it empty?")


def _graphs_in(
    source: Source, name: str | None, columns: list[str], sheet: str | None
) -> Iterator[Graph]:
    if not is_workbook(source):
        refuse_if_no_table(source)
        name = name or format_of(source)
    if name is None or FORMATS[name].is_table:
        from cnfkit.graphs.read.tables.choosing import graphs_in

        yield from graphs_in(source, name, columns, sheet)
        return
    if columns or sheet is not None:
        raise source.error(f"{'--columns' if columns else '--sheet'} is not for a file in {name}")
    for graph in import_module(f"cnfkit.graphs.read.formats.{FORMATS[name].module}").read(source):
        graph.origin = graph.origin.in_format(graph.origin.format or name)
        yield graph
