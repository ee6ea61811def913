"""What the columns of a table of allowed colours mean, and which colours their cells name."""

import re
from collections.abc import Callable, Sequence
from itertools import product

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.tables import titles
from cnfkit.support.registry import nearest
from cnfkit.text.table import Table

_NUMBER = re.compile(r"[0-9]+(\.0+)?")
_NUMBERS = re.compile(r"[\[{(]?[0-9\s,;|]+[\]})]?")
_COUNT = re.compile(r"number of|\bcount\b", re.IGNORECASE)
_TITLE = re.compile(
    r"\b(colou?r|slot|timeslot|period|session|allowed|fixed|available|availability|option|choice"
    r"|list|domain|register|frequenc(y|ie)|channel|time|date)s?\b"
)
_FORBIDDEN = re.compile(
    r"\b(not|cannot|can t|never|except|avoid|forbid(den)?|exclu(ded?|sions?)|blocked|banned|busy"
    r"|disallowed|prohibited|impossible|unavailab(le|ility))\b"
)
_DAY = re.compile(r"\b(day|weekday|date)s?\b")
_TIME = re.compile(r"\b(time|timeslot|slot|period|session|start)s?\b")
_BETWEEN = r"[;|\n]| or "
_MAX_JOINED = 10_000
# What R, pandas and people put in a cell that has nothing to say.
_BLANK = {"", "-", "NA", "N/A", "n/a", "NaN", "nan"}
_YES = {"x", "1", "1.0", "y", "yes", "true", "ok", "\u2713", "\u2714"}
_NO = {"", "0", "0.0", "n", "no", "false", "-"}


def has_titles(graph: Graph, table: Table) -> bool:
    """Whether the first row is a header, and not that of a vertex whose name is misspelt."""
    cells = table.row(0).cells
    (first, *rest), below = cells, [row.cells[1:] for row in table[1:].rows()]
    if is_ticked(cells, below) and not _YES.issuperset(rest):
        return True
    # `Slot 1` above `Slot 2` is one more colour.
    shapes = {_NUMBER.sub("#", cell) for row in below for cell in row} | {"#"}
    if not shapes.isdisjoint(_NUMBER.sub("#", cell) for cell in rest):
        return False
    if not first or titles.is_common(first):
        return True
    titled = any(_says(_TITLE, title) for title in rest)
    numbers = [_NUMBERS.fullmatch(cell) for row in below for cell in row if cell]
    if not (titled or (rest and numbers and all(numbers))) or nearest(first, graph.names[:10_000]):
        return False
    table.warn(f"it is read as a header, since {first!r} is no vertex", 0)
    return True


def is_ticked(header: Sequence[str], rows: list[list[str]]) -> bool:
    """Whether each column is a colour, with a mark for the vertices that may take it."""
    marks = {cell.casefold() for row in rows for cell in row}
    fits = 1 < max(map(len, rows), default=0) < len(header) or (len(header) > 2 and marks - {"1"})
    return bool(fits and marks & _YES and marks <= _YES | _NO)


def ticked_colors(header: Sequence[str], rows: list[list[str]]) -> list[list[str]]:
    return [
        [title for title, cell in zip(header[1:], row, strict=False) if cell.casefold() in _YES]
        for row in rows
    ]


def listed_colors(
    body: Table, header: Sequence[str], rows: list[list[str]], palette: Sequence[str]
) -> list[list[str]]:
    """The colours that the cells of each row name."""
    day_and_time = _day_and_time(header[1:])
    other = _other_columns(header[1:], day_and_time)
    for column, title in enumerate(header[1:]):
        if column not in other and _says(_FORBIDDEN, title.partition("(")[0]):
            raise body.error(
                f"the column {title!r} seems to have colours that are forbidden; list those that "
                "are allowed, under a title such as 'allowed'"
            )
    if other:
        body.warn(f"the column {header[1 + min(other)]!r} is not read as colours")
    if day_and_time:
        return _joined(body, header[1:], day_and_time)
    rows = [[cell for i, cell in enumerate(row) if i not in other] for row in rows]
    split = _cell_splitter(body, rows, palette)
    return [[name for cell in row for name in split(cell)] for row in rows]


def _says(words: re.Pattern[str], title: str) -> bool:
    return bool(words.search(" ".join(titles.title_words(title))))


def _other_columns(header: Sequence[str], day_and_time: list[int]) -> set[int]:
    """Beside a title such as `slot`, one such as `notes` or `number of slots` is passed over."""
    titled = {i for i, title in enumerate(header) if title}
    colors = {i for i in titled if _says(_TITLE, header[i]) and not _COUNT.search(header[i])}
    return titled.difference(day_and_time or colors or titled)


def _day_and_time(header: Sequence[str]) -> list[int]:
    """The two columns that name a colour together, as `Mon` and `9:00` do, if there are such."""
    header = ["" if _COUNT.search(title) else title for title in header]
    days = [i for i, title in enumerate(header) if _says(_DAY, title) and not _says(_TIME, title)]
    times = [i for i, title in enumerate(header) if _says(_TIME, title)]
    times = [i for i in times if "end" not in titles.title_words(header[i])]
    return days + times if len(days) == len(times) == 1 else []


def _joined(body: Table, header: Sequence[str], day_and_time: list[int]) -> list[list[str]]:
    """Each of a row's days with each of its times."""
    day, time = (header[column] for column in day_and_time)
    halves = []
    for column in day_and_time:
        cells = body.texts.of(body.column(1 + column))
        halves.append(list(map(_cell_splitter(body, [cells], ()), cells)))
    rows = []
    for row, (days, times) in enumerate(zip(*halves, strict=True)):
        if bool(days) != bool(times):
            raise body.error(f"give both {day!r} and {time!r}, or neither", row)
        if len(days) * len(times) > _MAX_JOINED:
            raise body.error(f"it names more than {_MAX_JOINED:,} colours, which is the limit", row)
        rows.append(list(map(" ".join, product(days, times))))
    body.warn(f"the columns {day!r} and {time!r} are read together, as the name of a colour")
    return rows


def _cell_splitter(
    body: Table, rows: list[list[str]], palette: Sequence[str]
) -> Callable[[str], list[str]]:
    """How to find several colours in one cell. A name such as `Mon, 9:00` must stay whole."""
    cells = dict.fromkeys(cell for row in rows for cell in row if cell)
    alone = {*palette} or {part.strip() for cell in cells for part in re.split(_BETWEEN, cell)}
    commas = {name.count(",") for name in alone if not _NUMBERS.fullmatch(name)}
    # If every name has as many commas as the others, they belong to it.
    marks = _BETWEEN if len(commas) == 1 and 0 not in commas else _BETWEEN + "|,"
    if "," not in marks and not palette and body.width == 2:
        example = next(name for name in sorted(alone) if "," in name)
        body.warn(f"{example!r} is read as one colour; put ';' between several")

    def split(cell: str) -> list[str]:
        if cell in palette:
            return [cell]
        if _NUMBERS.fullmatch(cell):
            return re.findall("[0-9]+", cell)
        names = [name.strip(" '\"") for name in re.split(marks, _unbracketed(cell))]
        return [part for name in names for part in parts_of(name) if part not in _BLANK]

    def parts_of(name: str) -> list[str]:
        """`Mon Tue` and `Mon/Tue` are two colours if each also stands alone."""
        if name in palette:
            return [name]
        splits = name.split(), [part.strip() for part in name.split("/")]
        return next((parts for parts in splits if parts[1:] and alone.issuperset(parts)), [name])

    return split


def _unbracketed(cell: str) -> str:
    return cell[1:-1] if cell[:1] + cell[-1:] in ("[]", "{}") else cell
