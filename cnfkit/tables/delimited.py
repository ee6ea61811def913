"""Text as a table: cells between commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from operator import itemgetter, methodcaller
from typing import NamedTuple

import numpy as np

from cnfkit.support.errors import InputError
from cnfkit.tables.cells import ERROR
from cnfkit.tables.comments import MARKS, without_comments
from cnfkit.tables.table import EMPTY, Numbered, Table, trimmed
from cnfkit.tables.workbook import warn_of_errors

SPACE = " "
_DELIMITERS = "\t;,|"
_SAMPLE_LINES = 200
# Excel's note of the delimiter, and the fence of a block in Markdown.
_SKIPPED = ("sep=", '"sep=', "```", "// ")
_SAMPLE_BLOCKS = 16
_SPECIAL = (*MARKS, '"', "(", "{", "`", "sep=", "// ")
# Matches an empty line, an empty last cell, or white space beside a comma.
_UNTRIMMED = re.compile(r"\s[\s,]|,\s|^\s|[^\S\n]$")
_WORD = re.compile(r'"([^"]*)"|(\([^()]*\)(?!\S)|#\s.*|\S+)')
_QUOTED_CELL = re.compile(r'(?<![^\s,;|"])"[^"]*"')
_ENCLOSED = re.compile(r'"[^"]*"|\([^()]*\)')
_DECIMAL_COMMA = re.compile(r"(?<=[^\s,;] )(\S+ +[-+]?[0-9]+),(?=[0-9]+$)")
_END_COMMENT = re.compile(r"\s#\s(?![0-9]+\s*$)")
_OPEN_QUOTE = "unexpected end of data"


class Splitter(NamedTuple):
    """`split` cuts a line into cells. It raises csv.Error if the quotes do not match.

    `plain` means that `str.split` does the same on a line with no quote, bracket or comment.
    """

    separator: str
    split: Callable[[str], list[str]]
    plain: bool = False


def words(line: str) -> list[str]:
    """Quotes or round brackets keep words together, and `# ` begins a comment."""
    if '"' not in line and "#" not in line and "(" not in line:
        return line.split()
    found = _WORD.findall(line)
    return trimmed(inner or word for inner, word in found if word.split()[:1] != ["#"])


WORDS = Splitter(SPACE, words, plain=True)


def splitter_for(lines: list[str]) -> Splitter:
    """Prefer a delimiter that every line has equally often, and then one that most lines have."""
    bare = [_END_COMMENT.split(_ENCLOSED.sub("_", line[:2000]))[0].rstrip(" ") for line in lines]
    bare = [_DECIMAL_COMMA.sub(r"\1.", line) for line in bare]
    inner = [line.strip(" ").rstrip("; ") for line in bare]
    several = [line for line in inner if re.search(r"[\s;,|]", line)]
    marks = [m for m in _DELIMITERS if 2 * sum(m in line for line in several) >= len(several) > 0]
    delimited = [line for line in several if any(m in line for m in marks)]
    regular = [m for m in marks if len({line.count(m) for line in delimited}) == 1]
    mark = next(iter(regular + marks), SPACE)
    # Among numbers, tabs and spaces are alike, unless tabs keep the place of empty cells.
    numeric = all(re.fullmatch(r"[-0-9.\s]*", line) for line in bare)
    if mark == "\t" and numeric and (mark not in regular or any(" " in line for line in inner)):
        mark = SPACE
    split = words if mark == SPACE else partial(_fields, mark)
    if mark != ";" and 2 * sum(line.rstrip().endswith(";") for line in bare) > len(bare):
        return Splitter(mark, lambda line: split(line.rstrip("; \t")))
    return Splitter(mark, split, plain=True)


def table_of_text(text: str, source: str) -> Table:
    return table_of_blocks([(1, text.encode())], source)


def table_of_blocks(
    blocks: Iterable[tuple[int, bytes]],
    source: str,
    choose: Callable[[list[str]], Splitter] = splitter_for,
) -> Table:
    """`choose` gets a sample of the lines, and says how to split them all."""
    texts = ((first, block.decode()) for first, block in blocks)
    opening = list(islice(texts, 1))
    if opening and len(_sample(opening)) < _SAMPLE_LINES:  # Comments may fill the first block.
        opening += islice(texts, _SAMPLE_BLOCKS)
    splitter = choose(_sample(opening) or _sample(opening, with_comments=True))
    marked: list[int] = []
    rows = chain.from_iterable(
        _plain_rows(first, text, splitter) or _rows(first, text, splitter, marked, source)
        for first, text in _with_quotes_closed(chain(opening, texts))
    )
    return without_comments(_without_errors(Table.of(rows, source, splitter.separator)), marked)


def _without_errors(table: Table) -> Table:
    errors = [i for i, text in enumerate(table.texts) if text[:1] in "#E" and ERROR.fullmatch(text)]
    if not errors:
        return table
    is_error = np.isin(table.cells, errors)
    lines = table.lines[table.places()[0][is_error]].tolist()
    warn_of_errors(table.texts[errors[0]], table.source, lines)
    blanked = replace(table, cells=np.where(is_error, EMPTY, table.cells))
    rows = ((line, trimmed(cells)) for line, cells in blanked.rows() if any(cells))
    return Table.of(rows, table.source, table.separator)


def _sample(texts: list[tuple[int, str]], *, with_comments: bool = False) -> list[str]:
    lines = (line for _, text in texts for line in text.split("\n") if line.strip())
    skipped = _SKIPPED if with_comments else MARKS + _SKIPPED
    kept = islice((line for line in lines if not line.lstrip().startswith(skipped)), _SAMPLE_LINES)
    joined = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), "\n".join(kept))
    return joined.split("\n") if joined else []


def _with_quotes_closed(texts: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Join two blocks if a quoted cell runs from the first into the second."""
    for first, text in texts:
        following = next(texts, None) if text.count('"') % 2 else None
        if following and following[0] == first + text.count("\n"):
            yield first, text + following[1]
        else:
            yield from filter(None, [(first, text), following])


def _plain_rows(first: int, text: str, splitter: Splitter) -> Iterable[Numbered] | None:
    """The fast path: a block's rows if `str.split` is enough for every line, or else None."""
    mark = splitter.separator
    if not splitter.plain or any(sign in text for sign in _SPECIAL):
        return None
    if mark != SPACE and _UNTRIMMED.search(text.replace(mark, ",")):
        return None
    split = methodcaller("split", None if mark == SPACE else mark)
    rows = enumerate(map(split, text.removesuffix("\n").split("\n")), first)
    return filter(itemgetter(1), rows)


def _rows(
    first: int, text: str, splitter: Splitter, marked: list[int], source: str
) -> Iterator[Numbered]:
    """The slow path. It adds to `marked` the numbers of the lines that begin like a comment."""
    split, lines = splitter.split, enumerate(text.split("\n"), first)
    for number, line in lines:
        start = line.lstrip()
        if start.startswith(MARKS) and not ERROR.match(start):
            marked.append(number)
            yield number, _comment_cells(start, splitter)
        elif start and not start.startswith(_SKIPPED):
            try:
                cells = split(line)
            except csv.Error as error:
                cells = _multiline_row(line, lines, split) if str(error) == _OPEN_QUOTE else []
                if not cells:
                    raise InputError("its quotes do not match", source, number) from None
            if cells:
                yield number, cells


def _fields(delimiter: str, line: str) -> list[str]:
    if '"' in line:
        line = line.strip(" ").replace(f'" {delimiter}', f'"{delimiter}')
        spaces = delimiter != "\t" or '\t "' in line
        rows = csv.reader([line], delimiter=delimiter, skipinitialspace=spaces, strict=True)
        return trimmed(next(rows))
    if "# " in line and (comment := _END_COMMENT.search(line)):
        before = line[: comment.start()]
        line = before if delimiter in before or delimiter not in line else line
    return trimmed(line.split(delimiter))


def _multiline_row(
    first: str, lines: Iterator[tuple[int, str]], split: Callable[[str], list[str]]
) -> list[str]:
    """Read on to the end of a quoted cell that spans lines. Returns [] if it never ends."""
    parts, quotes = [first], first.count('"')
    for _, line in lines:
        parts.append(line)
        if (quotes := quotes + line.count('"')) % 2 == 0:
            break
    try:
        return split("\n".join(parts))
    except csv.Error:
        return []


def _comment_cells(line: str, splitter: Splitter) -> list[str]:
    if splitter.separator == SPACE and line[1:2].strip() == "":
        return [line[0], *words(line[1:])]
    try:
        return splitter.split(line) or [line]
    except csv.Error:
        return [line]
