"""Text as a table: cells between commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from cnfkit.errors import InputError
from cnfkit.text.comments import MARKS, without_comments
from cnfkit.text.table import Table, trimmed

SPACE = " "
_DELIMITERS = "\t;,|"
_SAMPLE = 200
# Excel's note of the delimiter, and the fence of a block in Markdown.
_SKIPPED = ("sep=", '"sep=', "```", "// ")
_UNUSUAL = frozenset(start[0] for start in MARKS + _SKIPPED)
_WORD = re.compile(r'"([^"]*)"|(\([^()]*\)(?!\S)|#\s.*|\S+)')
_ENCLOSED = re.compile(r'"[^"]*"|\([^()]*\)')
_DECIMAL_COMMA = re.compile(r"(?<=[^\s,;] )(\S+ +[-+]?[0-9]+),(?=[0-9]+$)")
_LAST_COMMENT = re.compile(r"\s#\s(?![0-9]+\s*$)")
_OPEN_QUOTE = "unexpected end of data"


class Splitter(NamedTuple):
    """`split` cuts a line into cells. It raises csv.Error if the quotes do not match."""

    separator: str
    split: Callable[[str], list[str]]


def words(line: str) -> list[str]:
    """Quotes or round brackets keep words together, and `# ` begins a comment."""
    if '"' not in line and "#" not in line and "(" not in line:
        return line.split()
    found = _WORD.findall(line)
    return trimmed(inner or word for inner, word in found if word.split()[:1] != ["#"])


WORDS = Splitter(SPACE, words)


def splitter_for(lines: list[str]) -> Splitter:
    """Split at the delimiter that all these lines have equally often, or else that most have."""
    bare = [_LAST_COMMENT.split(_ENCLOSED.sub("_", line[:2000]))[0].rstrip(" ") for line in lines]
    bare = [_DECIMAL_COMMA.sub(r"\1.", line) for line in bare]
    inner = [line.strip(" ").rstrip("; ") for line in bare]
    several = [line for line in inner if re.search(r"[\s;,|]", line)]
    marks = [m for m in _DELIMITERS if 2 * sum(m in line for line in several) >= len(several) > 0]
    delimited = [line for line in several if any(m in line for m in marks)]
    steady = [m for m in marks if len({line.count(m) for line in delimited}) == 1]
    mark = next(iter(steady + marks), SPACE)
    # Among numbers, tabs and spaces are alike, unless tabs keep the place of empty cells.
    numeric = all(re.fullmatch(r"[-0-9.\s]*", line) for line in bare)
    if mark == "\t" and numeric and (mark not in steady or any(" " in line for line in inner)):
        mark = SPACE
    split = words if mark == SPACE else partial(_fields, mark)
    if mark != ";" and 2 * sum(line.rstrip().endswith(";") for line in bare) > len(bare):
        return Splitter(mark, lambda line: split(line.rstrip("; \t")))
    return Splitter(mark, split)


def table_of_text(text: str, source: str) -> Table:
    return table_of_blocks([(1, text.encode())], source)


def table_of_blocks(
    blocks: Iterable[tuple[int, bytes]],
    source: str,
    choose: Callable[[list[str]], Splitter] = splitter_for,
) -> Table:
    """`choose` gets a sample of the lines, and says how to split them all."""
    lines = chain.from_iterable(
        enumerate(block.decode().split("\n")[: -1 if block.endswith(b"\n") else None], first)
        for first, block in blocks
    )
    opening: list[tuple[int, str]] = []

    def sample() -> Iterator[str]:
        for number, line in islice(lines, 1000 * _SAMPLE):
            if line.strip():
                opening.append((number, line))
                if not line.lstrip().startswith(MARKS + _SKIPPED):
                    yield line

    splitter = choose(list(islice(sample(), _SAMPLE)) or [line for _, line in opening[-_SAMPLE:]])
    marked: list[int] = []
    rows = _rows(chain(opening, lines), splitter, marked, source)
    return without_comments(Table.of(rows, source, splitter.separator), marked)


def _rows(
    lines: Iterator[tuple[int, str]], splitter: Splitter, marked: list[int], source: str
) -> Iterator[tuple[int, list[str]]]:
    """The rows. The numbers of the lines that begin like a comment go into `marked`."""
    split = splitter.split
    for number, line in lines:
        start = line.lstrip()
        if start[:1] in _UNUSUAL:
            if start.startswith(_SKIPPED):
                continue
            if start.startswith(MARKS):
                marked.append(number)
                yield number, _comment_cells(start, splitter)
                continue
        try:
            cells = split(line)
        except csv.Error as error:
            cells = _spanning(line, lines, split) if str(error) == _OPEN_QUOTE else []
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
    if "# " in line and (comment := _LAST_COMMENT.search(line)):
        before = line[: comment.start()]
        line = before if delimiter in before or delimiter not in line else line
    return trimmed(line.split(delimiter))


def _spanning(
    first: str, lines: Iterator[tuple[int, str]], split: Callable[[str], list[str]]
) -> list[str]:
    """The row in which a quoted cell runs over several lines, or nothing if it never ends."""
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
