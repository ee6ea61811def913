"""Splitting a sheet into tables, each with one row of titles. They may stand below or beside."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from cnfkit.problems.stable_matching.read.tables.cells import is_blank, rank_in
from cnfkit.problems.stable_matching.read.tables.frames import Frame, has_titles, is_title
from cnfkit.problems.stable_matching.read.tables.titles import (
    TELLING,
    Kind,
    is_about_choices,
    kind_of,
    rank_of,
)
from cnfkit.tables.cells import folded
from cnfkit.tables.table import Row

_MOST_LINES_ABOVE = 10
_COUNTS = (Kind.CAPACITY, Kind.QUOTA)


def frames_in(rows: list[Row], source: str, sheet: str) -> Iterator[Frame]:
    rows = _without_preamble(_with_corner([row for row in rows if any(row.cells)]))
    # Exports that were pasted together repeat their titles.
    titled = bool(rows) and has_titles(rows[0])
    rows = [row for row in rows if not titled or row is rows[0] or row.cells != rows[0].cells]
    starts = [
        i for i, row in enumerate(rows) if not i or _begins_a_table(row, rows[i - 1], rows[0])
    ]
    for start, end in pairwise([*starts, len(rows)]):
        part = rows[start:end]
        if end < len(rows) and len(part) > 1 and _is_caption(part[-1]):
            part.pop()
        width = max(len(row.cells) for row in part)
        padded = [Row(line, cells + [""] * (width - len(cells))) for line, cells in part]
        for side in _side_by_side(padded):
            top, *body = side
            yield Frame.of(source, sheet, *_with_one_row_of_titles(top, body))


def _with_corner(rows: list[Row]) -> list[Row]:
    """R writes a grid with no title above the names, so that its top row is one cell short."""
    if len(rows) < 2 or {len(row.cells) for row in rows[1:]} != {len(rows[0].cells) + 1}:
        return rows
    (line, top), *body = rows
    is_grid = (
        all(rank_in(x) or is_blank(x) for row in body for x in row.cells[1:])
        and rank_in(top[-1]) is None
    )
    return [Row(line, ["", *top]), *body] if is_grid and top[0] and not is_title(top[0]) else rows


def _side_by_side(rows: list[Row]) -> Iterator[list[Row]]:
    """Without an empty margin. Beyond an empty column, a table of capacities is its own."""
    titles = rows[0].cells
    columns = range(len(titles))
    runs = [
        [*run] for used, run in groupby(columns, lambda c: any(r.cells[c] for r in rows)) if used
    ]
    beside = [run[0] for run in runs[1:] if any(kind_of(titles[c]) in _COUNTS for c in run[1:])]
    for start, end in pairwise([runs[0][0], *beside, len(titles)]):
        side = [Row(line, cells[start:end]) for line, cells in rows if any(cells[start:end])]
        width = max(c + 1 for _, cells in side for c, cell in enumerate(cells) if cell)
        yield [Row(line, cells[:width]) for line, cells in side]


def _without_preamble(rows: list[Row]) -> list[Row]:
    """From the titles on, if only narrower rows stand above them."""
    widest = 0
    for start, row in enumerate(rows[:_MOST_LINES_ABOVE]):
        cells = [*filter(None, row.cells)]
        is_grid = not row.cells[0] and widest <= 1 and row.cells[-len(cells) :] == cells
        is_titles = is_grid or is_title(cells[0]) or sum(kind_of(x) in TELLING for x in cells) > 1
        if is_titles and len(cells) > max(widest, 1):
            return rows[start:]
        if has_titles(row) and len(cells) > 2:
            break
        widest = max(widest, len(cells))
    is_heading = len(rows) > 1 and len(rows[0].cells) == 1 and is_about_choices(rows[0].cells[0])
    return rows[is_heading:]


def _begins_a_table(row: Row, above: Row, top: Row) -> bool:
    first, *rest = [*filter(None, row.cells)]
    if len(first) > 20 or kind_of(first) not in (*TELLING, Kind.SUPERVISOR):
        return False
    if above is top and row.cells[0] == top.cells[0]:  # A second row of titles.
        return False
    has_ranks = any(rank_of(cell) is not None for cell in rest) and not first[-1].isdigit()
    # In a grid, every row may have cells such as `1st choice`.
    has_ranks &= above is not top and all(rank_of(cell) is None for cell in above.cells[1:])
    is_like_top = bool(rest) and rest == top.cells[1:] and has_titles(top)
    has_counts = any(kind_of(cell) in _COUNTS for cell in rest)
    return is_like_top or has_ranks or has_counts


def _is_caption(row: Row) -> bool:
    return len(row.cells) == 1 and kind_of(row.cells[0]) in (Kind.SIDE, Kind.CAPACITY)


def _with_one_row_of_titles(top: Row, rows: list[Row]) -> tuple[Row, list[Row]]:
    """Qualtrics writes three such rows. SurveyMonkey, and people who merge cells, write two."""
    for at, row in enumerate(rows[:2]):
        if row.cells[0].startswith('{"ImportId"'):
            return rows[0] if at else top, rows[at + 1 :]
    if not rows or not top.cells[0]:
        return top, rows
    below, rest = [cell * (not is_blank(cell)) for cell in rows[0].cells], rows[1:]
    if folded(below[0]).replace(" ", "") == folded(top.cells[0]).replace(" ", "") == "startdate":
        return rows[0], rest
    in_gaps = [(c, cell) for c, cell in enumerate(below) if cell and not top.cells[c]]
    is_data = any(
        rank_in(cell) is None and row.cells[c] == cell for c, cell in in_gaps for row in rest
    )
    is_repeated = below[0] == top.cells[0] and is_title(below[0])
    if not is_repeated and (below[0] not in ("", top.cells[0]) or not in_gaps or is_data):
        return top, rows
    titles = [
        upper if lower.endswith("Response") else lower or upper
        for upper, lower in zip(top.cells, below, strict=True)
    ]
    return Row(top.line, titles), rest
