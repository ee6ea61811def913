"""Reading a matching that the user already has."""

import csv
import json
import re
from collections.abc import Iterator
from typing import Any

from cnfkit.errors import CheckError
from cnfkit.markets.market import Assignment, Market
from cnfkit.markets.notation import members
from cnfkit.markets.stability import assignment_of
from cnfkit.registry import nearest
from cnfkit.text.source import PathName, Source, quoted

_SEPARATORS = ("\t", ":", "->", ";", ",", "=", " - ", " ")
# What cnfkit prints around its own table.
_OURS = re.compile(r"(SAT|OPTIMAL|FEASIBLE): |Blocking: |#")
_NOTHING = ("-", "")


def read_matching(
    path: PathName, market: Market, *, text_encoding: str | None = None, sheet: str | None = None
) -> Assignment:
    """A line `RESIDENT: HOSPITAL` for each pair, or CSV, or JSON, or what cnfkit printed."""
    source = Source(path, text_encoding)
    text = source.text()
    if not text.strip():
        raise source.error("it is empty; write 'NAME: -' for someone who has no post")
    rows = _json_rows(text, source) if text.lstrip()[0] in "{[" else [*_text_rows(text, source)]
    pairs = []
    for index, (line, left, right) in enumerate(rows):
        residents, hospitals = market.resident_numbers, market.hospital_numbers
        if not index and line and len(rows) > 1 and _is_header(left, right, market):
            continue
        if left not in residents and (left in hospitals or right in residents):
            left, right = right, left
        couple = left not in residents and len(members(left)) == len(members(right)) == 2
        for pair in zip(members(left), members(right), strict=True) if couple else [(left, right)]:
            for name, known in zip(pair, (residents, hospitals), strict=True):
                if name not in known and name not in _NOTHING:
                    close = nearest(name, list(known))
                    hint = f"; did you mean {close!r}?" if close else ""
                    raise source.error(f"unknown name {name!r}{hint}", line)
            if not set(pair).intersection(_NOTHING):
                pairs.append(pair)
    try:
        return assignment_of(market, pairs)
    except CheckError as error:
        raise source.error(f"this is not a matching: {error}") from None


def _is_header(left: str, right: str, market: Market) -> bool:
    names = {*market.resident_numbers, *market.hospital_numbers, *_NOTHING}
    return names.isdisjoint([*members(left), *members(right), left, right])


def _text_rows(text: str, source: Source) -> Iterator[tuple[int | None, str, str]]:
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or _OURS.match(line):
            continue
        separator = next((mark for mark in _SEPARATORS if mark in line), None)
        if separator is None:
            found = quoted(line.encode())
            raise source.error(f"expected 'RESIDENT: HOSPITAL', but found {found}", number)
        if separator in ",;":
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        else:
            cells = line.split(None if separator == " " else separator)
        left, right, *rest = [*map(str.strip, cells), ""]
        if separator == ":":
            yield from ((number, left, name.strip()) for name in right.split(","))
        elif (
            any(not cell.isdigit() and cell not in _NOTHING for cell in rest) and separator != "\t"
        ):
            raise source.error("expected two names, with a colon or a comma between", number)
        else:
            yield number, left, right


def _json_rows(text: str, source: Source) -> list[tuple[int | None, str, str]]:
    try:
        document: Any = json.loads(text)
        for key in "solution", "pairs":
            document = document.get(key, document) if isinstance(document, dict) else document
        items = document.items() if isinstance(document, dict) else document
        return [
            (None, str(left), "-" if name is None else str(name))
            for left, right in items
            for name in (right if isinstance(right, list) else [right])
        ]
    except json.JSONDecodeError as error:
        raise source.error(f"this is not valid JSON: {error.msg}", error.lineno) from None
    except (TypeError, ValueError, RecursionError):
        raise source.error('expected {"RESIDENT": "HOSPITAL", ...} or a list of pairs') from None
