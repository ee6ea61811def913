"""From a file in any of the formats to a market."""

import os
import re
from dataclasses import replace
from functools import partial
from typing import Annotated

from cnfkit.problems.stable_matching.market import Market
from cnfkit.problems.stable_matching.read import detection
from cnfkit.problems.stable_matching.read.dictionaries import read_document
from cnfkit.problems.stable_matching.read.named import read_named
from cnfkit.problems.stable_matching.read.numeric import Lines, read_counted, read_rcp
from cnfkit.problems.stable_matching.read.tables.assembling import amended, market_of_tables
from cnfkit.problems.stable_matching.read.tables.files import frames_of_text, frames_of_workbook
from cnfkit.problems.stable_matching.read.tables.frames import Frame
from cnfkit.problems.stable_matching.read.tables.roles import Roles
from cnfkit.problems.stable_matching.read.vocabulary import is_capacity
from cnfkit.support.errors import InputError, held_warnings, warn
from cnfkit.support.parameters import Option
from cnfkit.support.registry import unknown_name
from cnfkit.tables.workbook import is_workbook
from cnfkit.text.literals import Unparsable, parse_json, parse_python
from cnfkit.text.source import PathName, Sheet, Source, TextEncoding

TABLE, WORKBOOK = "table", "workbook"
FORMATS = ("named", "json", "yaml", "python", "smti", "hrt", "rcp", TABLE)
_file = partial(Option, reads=True)
# What Markdown puts around a block of code.
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)


def read_market(
    path: PathName,
    format: Annotated[
        str | None, Option("If the file does not show it:", choices=FORMATS, brief=False)
    ] = None,
    *,
    hospitals: Annotated[
        PathName | None, _file("The hospitals' lists, if PREFS has only the others.")
    ] = None,
    capacities: Annotated[
        PathName | None, _file("Each post's name, capacity and perhaps supervisor.")
    ] = None,
    capacity: Annotated[
        int | None, Option("The capacity of each post that no table gives one.", brief=False)
    ] = None,
    capacity_column: Annotated[
        str | None, Option("The posts' column of capacities.", metavar="COLUMN", brief=False)
    ] = None,
    supervisors: Annotated[
        PathName | None, _file("Each supervisor's name, and quota over their posts.", brief=False)
    ] = None,
    priority: Annotated[
        str | None,
        Option("All posts rank by it, lowest first. -COLUMN reverses.", metavar="COLUMN"),
    ] = None,
    columns: Annotated[
        str | None,
        Option("The columns of PREFS, by title or number.", metavar="NAME,FIRST,...", brief=False),
    ] = None,
    sheet: Sheet = None,
    text_encoding: TextEncoding = None,
) -> Market:
    """The market in a file, or on standard input for `-`, with what other files add to it."""
    if format is not None and format not in FORMATS:
        raise InputError(unknown_name("format", format, list(FORMATS)))
    if capacity is not None and capacity < 0:
        raise InputError("a capacity cannot be negative")
    source = Source(path, text_encoding)
    paths = {"capacities": capacities, "hospitals": hospitals, "supervisors": supervisors}
    tables, sources = _other_tables(paths, path, text_encoding)
    tables.capacity, tables.capacity_column = capacity, capacity_column
    has_options = any(x is not None for x in (*paths.values(), capacity, priority, columns))

    is_book = is_workbook(source)
    content = (
        frames_of_workbook(source, sheet) if is_book else _read_text(source, format, has_options)
    )
    if isinstance(content, list):
        frame = tables.take_residents(content, source.name, first_sheet=is_book and bool(sheet))
        market = market_of_tables(frame, tables, priority, columns)
        market = replace(market, format=WORKBOOK if is_book else TABLE)
    elif priority is not None or columns is not None:
        raise source.error("--priority and --columns are for a table, and this is none")
    else:
        market = amended(content, tables, source.name) if has_options else content
    if supervisors is not None and not (market.supervisors or tables.supervisors):
        raise InputError("no table in it has the supervisors", os.fspath(supervisors))
    for each in source, *sources:
        each.warn_of_guessed_names([*market.residents, *market.hospital_numbers])
    return market


def _other_tables(
    paths: dict[str, PathName | None], prefs: PathName, text_encoding: str | None
) -> tuple[Roles, list[Source]]:
    """The tables of the files that options name. If a file has several, their contents decide."""
    tables, sources, shared = Roles(), [], {os.path.realpath(prefs)}
    for role, path in paths.items():
        if path is None or os.path.realpath(path) in shared:
            continue
        sources.append(source := Source(path, text_encoding))
        if is_workbook(source):
            frames = frames_of_workbook(source)
        else:
            frames = frames_of_text(source.text(), source.name)
        if not frames:
            raise source.error("it is empty")
        shared.add(os.path.realpath(path))
        if len(frames) > 1:
            tables.unsorted += frames
        else:
            (tables.supervisors if role == "supervisors" else tables.posts).extend(frames)
    return tables, sources


def _read_text(source: Source, format: str | None, may_be_one_side: bool) -> Market | list[Frame]:
    """A market with both sides, if any format fits, or else the text's tables."""
    text = _FENCE.sub("", source.text())
    if format is None and detection.is_preflib(text):
        raise source.error(detection.PREFLIB)
    if not (lines := detection.lines_of(text)):
        raise source.error("it has no preference lists; is it empty?")
    formats = [format] if format else detection.likely_formats(text, lines)
    if format == TABLE:
        return frames_of_text(text, source.name)
    try:
        return _first_that_fits(formats, text, lines, source)
    except InputError:
        is_table = detection.is_table(lines) and (formats[0] in ("named", "rcp") or may_be_one_side)
        is_table = format is None and (is_table or source.suffix in (".csv", ".tsv"))
        is_bare = format is None and not re.search("[:{]", text)  # Such as `a1 t1 t2`.
        if is_table or (may_be_one_side and (is_bare or detection.is_one_side(lines))):
            return frames_of_text(text, source.name)
        raise


def _first_that_fits(formats: list[str], text: str, lines: Lines, source: Source) -> Market:
    """Try each format. The first without an error is used.

    Once a format's syntax has fitted, its error stands, unless `named` reads the text cleanly.
    """
    fault, well_formed = None, False
    for format in formats:
        if well_formed and format != "named":
            continue
        try:
            with held_warnings() as warnings:
                market = _read(format, text, lines, source.name)
        except InputError as error:
            if format != "named" and not isinstance(error, Unparsable):
                fault, well_formed = error, True
            fault = fault or error
            continue
        if not (well_formed and warnings):
            for warning in warnings:
                warn(warning)
            return replace(market, format=market.format or format)
    assert fault is not None
    raise fault


def _read(format: str, text: str, lines: Lines, source: str) -> Market:
    match format:
        case "named":
            return read_named(text, source)
        case "json":
            return read_document(parse_json(text, source), source)
        case "python":
            return read_document(parse_python(text, source, is_capacity), source)
        case "yaml":
            from cnfkit.problems.stable_matching.read.yaml import parse_yaml

            return read_document(parse_yaml(text, source), source)
        case "rcp":
            return read_rcp(lines, source)
    return read_counted(lines, source, capacities=None if format == "counted" else format == "hrt")
