"""What the columns of a table of allowed colours mean, and which colours their cells name."""

import re
from collections.abc import Callable, Sequence
from itertools import product

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.tables.titles import is_common, says
from cnfkit.graphs.read.vertex_table import VertexTable
from cnfkit.support.registry import nearest
from cnfkit.tables.cells import is_missing, names_in, tick, words_of
from cnfkit.tables.table import Table
from cnfkit.tables.titled import Titled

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


def has_titles(graph: Graph, table: Table) -> bool:
    """Whether the first row is a header, and not that of a vertex whose name is misspelt."""
    cells = table.row(0).cells
    (first, *rest), below = cells, [row.cells[1:] for row in table[1:].rows()]
    if is_ticked(Titled(table[1:], cells), range(1, table.width)) and not all(map(tick, rest)):
        return True
    # `Slot 1` above `Slot 2` is one more colour.
    shapes = {_NUMBER.sub("#", cell) for row in below for cell in row} | {"#"}
    if not shapes.isdisjoint(_NUMBER.sub("#", cell) for cell in rest):
        return False
    if not first or is_common(first):
        return True
    titled = any(says(_TITLE, title) for title in rest)
    numbers = [_NUMBERS.fullmatch(cell) for row in below for cell in row if cell]
    if not (titled or (rest and numbers and all(numbers))) or nearest(first, graph.names[:10_000]):
        return False
    table.warn(f"it is read as a header, since {first!r} is no vertex", 0)
    return True


def is_ticked(table: Titled, columns: Sequence[int]) -> bool:
    """Whether each column is a colour, with a mark for the vertices that may take it."""
    titled = [c for c in columns if c < len(table.titles)]
    marks = {cell for c in columns if len(titled) > 1 for cell in table.columns[c]}
    if not any(map(tick, marks)) or None in map(tick, marks):
        return False
    # If no row has more than the 1 after its vertex, that is the colour 1.
    filled = [c for c in columns if any(table.columns[c])]
    return filled[-1] in titled[1:] or marks - {""} != {"1"}


def listed_colors(table: VertexTable, palette: Sequence[str]) -> tuple[list[int], list[list[str]]]:
    """The columns that have colours, and those that each row names.

    Beside a title such as `slot`, one such as `notes` or `number of slots` is left out.
    """
    titled = {c: table.title(c) for c in table.others if table.title(c)}
    likely = {c: title for c, title in titled.items() if not _COUNT.search(title)}
    day_and_time = _day_and_time(likely)
    colors = day_and_time or [c for c in likely if says(_TITLE, likely[c])] or [*titled]
    for title in map(titled.__getitem__, colors):
        if says(_FORBIDDEN, title.partition("(")[0]):
            raise table.error(
                f"the column {title!r} seems to have colours that are forbidden; list those that "
                "are allowed, under a title such as 'allowed'"
            )
    if other := [title for c, title in titled.items() if c not in colors]:
        table.body.warn(f"the column {other[0]!r} is not read as colours")
    if day_and_time:
        return colors, _joined(table, day_and_time)
    used = [c for c in table.others if c in colors or c not in titled]
    rows = [[cells[c] for c in used if c < len(cells)] for _, cells in table.body.rows()]
    split = _cell_splitter(table.body, rows, palette)
    return used, [[name for cell in row for name in split(cell)] for row in rows]


def _day_and_time(header: dict[int, str]) -> list[int]:
    """The two columns that name a colour together, as `Mon` and `9:00` do, if there are such."""
    days = [c for c, title in header.items() if says(_DAY, title) and not says(_TIME, title)]
    times = [
        c for c, title in header.items() if says(_TIME, title) and "end" not in words_of(title)
    ]
    return days + times if len(days) == len(times) == 1 else []


def _joined(table: Titled, day_and_time: list[int]) -> list[list[str]]:
    """Each of a row's days with each of its times."""
    body, (day, time) = table.body, map(table.title, day_and_time)
    both = [table.columns[c] for c in day_and_time]
    halves = [map(_cell_splitter(body, [cells], ()), cells) for cells in both]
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
    known = {*palette}
    alone = known or {part.strip() for cell in cells for part in re.split(_BETWEEN, cell)}
    commas = {name.count(",") for name in alone if not _NUMBERS.fullmatch(name)}
    # If every name has as many commas as the others, they belong to it.
    in_names = len(commas) == 1 and 0 not in commas
    if in_names and not palette and body.width == 2:
        example = next(name for name in sorted(alone) if "," in name)
        body.warn(f"{example!r} is read as one colour; put ';' between several")

    def split(cell: str) -> list[str]:
        if cell in known:
            return [cell]
        if _NUMBERS.fullmatch(cell):
            return re.findall("[0-9]+", cell)
        names = names_in(cell.replace(" or ", ";"), known, commas=not in_names)
        return [part for name in names for part in parts_of(name) if not is_missing(part)]

    def parts_of(name: str) -> list[str]:
        """`Mon Tue` and `Mon/Tue` are two colours if each also stands alone."""
        if name in known:
            return [name]
        splits = name.split(), [part.strip() for part in name.split("/")]
        return next((parts for parts in splits if parts[1:] and alone.issuperset(parts)), [name])

    return split
