"""From a file in any of the formats to a market."""

import re
from typing import Annotated

from cnfkit.problems.stable_matching.formats import detection
from cnfkit.problems.stable_matching.formats.dictionaries import read_document
from cnfkit.problems.stable_matching.formats.entries import Parsed
from cnfkit.problems.stable_matching.formats.named import read_named
from cnfkit.problems.stable_matching.formats.numeric import Lines, read_counted, read_rcp
from cnfkit.problems.stable_matching.formats.syntax.fields import Unparsable
from cnfkit.problems.stable_matching.formats.syntax.json import parse_json
from cnfkit.problems.stable_matching.formats.syntax.python import parse_python
from cnfkit.problems.stable_matching.market import Market
from cnfkit.support.errors import InputError, held_warnings, warn
from cnfkit.support.parameters import Option
from cnfkit.support.registry import unknown_name
from cnfkit.text.source import PathName, Source, TextEncoding
from cnfkit.text.workbook import is_workbook

FORMATS = ("named", "json", "yaml", "python", "smti", "hrt", "rcp")
# What Markdown puts around a block of code.
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)


def read_market(
    path: PathName,
    format: Annotated[str | None, Option("If the file does not show it:", choices=FORMATS)] = None,
    *,
    text_encoding: TextEncoding = None,
) -> Market:
    """The market in a file, or on standard input for `-`."""
    if format is not None and format not in FORMATS:
        raise InputError(unknown_name("format", format, list(FORMATS)))
    source = Source(path, text_encoding)
    if is_workbook(source):
        raise source.error(f"this is a workbook, and {detection.TABLE}")
    text = _FENCE.sub("", source.text())
    if format is None and detection.is_preflib(text):
        raise source.error(detection.PREFLIB)
    stripped = enumerate(map(str.strip, text.split("\n")), 1)
    lines = [(number, line) for number, line in stripped if line and not line.startswith("#")]
    if not lines:
        raise source.error("it has no preference lists; is it empty?")
    formats = [format] if format else detection.likely_formats(text, lines)
    parsed = _first_that_fits(formats, text, lines, source)
    source.warn_of_guessed_names([*parsed.market.residents, *parsed.market.hospital_numbers])
    return parsed.with_warning(source.name)


def _first_that_fits(formats: list[str], text: str, lines: Lines, source: Source) -> Parsed:
    """Try each format. After one whose syntax fits, only `named` without warnings may still win."""
    fault, well_formed = None, False
    for format in formats:
        if well_formed and format != "named":
            continue
        try:
            with held_warnings() as warnings:
                parsed = _read(format, text, lines, source.name)
        except InputError as error:
            if format != "named" and not isinstance(error, Unparsable):
                fault, well_formed = error, True
            fault = fault or error
            continue
        if not (well_formed and (warnings or parsed.dropped)):
            for warning in warnings:
                warn(warning)
            return parsed
    if formats[0] in ("named", "rcp") and detection.is_table(lines):
        raise source.error(f"this looks like CSV, and {detection.TABLE}")
    assert fault is not None
    raise fault


def _read(format: str, text: str, lines: Lines, source: str) -> Parsed:
    match format:
        case "named":
            return read_named(text, source).in_format(format)
        case "json":
            return read_document(parse_json(text, source), source).in_format(format)
        case "python":
            return read_document(parse_python(text, source), source).in_format(format)
        case "yaml":
            from cnfkit.problems.stable_matching.formats.syntax.yaml import parse_yaml

            return read_document(parse_yaml(text, source), source).in_format(format)
        case "rcp":
            return read_rcp(lines, source)
    return read_counted(lines, source, capacities=None if format == "counted" else format == "hrt")
