"""The tables of those who take residents: posts, and the supervisors of posts.

    Code,Title,Places,Supervisor        Supervisor,Quota
    P1,Robots,2,Kay                     Kay,3

Either may also have lists, in any of the layouts.
"""

import re
from dataclasses import dataclass, field, replace

from cnfkit.problems.stable_matching.read.tables import titles
from cnfkit.problems.stable_matching.read.tables.cells import (
    capacity_in,
    folded,
    is_blank,
    is_total,
    rank_in,
)
from cnfkit.problems.stable_matching.read.tables.directory import Directory
from cnfkit.problems.stable_matching.read.tables.finding import find_layout
from cnfkit.problems.stable_matching.read.tables.frames import Frame
from cnfkit.problems.stable_matching.read.tables.layouts import Ranked, TableLayout
from cnfkit.problems.stable_matching.read.tables.titles import Kind
from cnfkit.text.table import Row

_NAMING = (Kind.NAME, Kind.SIDE, Kind.ID)
_COUNT = re.compile(r"\b(many|count|n|num|number|total|amount|qty|quantity|people|students)\b")
_NOT_IN_CHARGE = re.compile(r"\b(second(ary)?|2 nd|co|department|office)\b")


@dataclass
class Host:
    """`quota` is that of the `supervisor`. `others` has the cells that were not understood."""

    name: str
    source: str
    line: int
    capacity: int | None = None
    supervisor: str = ""
    quota: int | None = None
    ranked: Ranked | None = None
    aliases: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)


def read_hosts(
    frame: Frame, wanted: Directory, residents: Directory, *, supervisors: bool = False
) -> list[Host]:
    """`wanted` has what the other tables mention, and shows which column has the names."""
    table = _HostTable(_upright(frame, wanted, residents), wanted, residents, supervisors)
    if not table.frame.rows:
        raise frame.error(f"it has no {'supervisors' if supervisors else 'posts'}")
    return _each_once([table.host(row) for row in table.frame.rows], table.frame, table.layout)


class _HostTable:
    def __init__(
        self, frame: Frame, wanted: Directory, residents: Directory, supervisors: bool
    ) -> None:
        def of_kind(*kinds: Kind) -> list[int]:  # A resident may be called Max or Min.
            return [c for c in frame.of_kind(*kinds) if not residents.find(frame.titles[c])]

        counts = of_kind(Kind.CAPACITY, *[Kind.QUOTA] * supervisors)
        self._name = name = _name_column(frame, wanted, counts, supervisors)
        self._quotas = [] if supervisors else of_kind(Kind.QUOTA)
        self._bosses = [] if supervisors else [c for c in of_kind(Kind.SUPERVISOR) if c != name]
        self._bosses.sort(key=lambda c: bool(_NOT_IN_CHARGE.search(titles.phrase(frame.titles[c]))))
        if self._bosses and not self._quotas and len(counts) == 2:
            self._quotas = [c for c in counts if folded(frame.titles[c]) == "quota"][:1]
            for c in self._quotas:
                counts.remove(c)
                frame.warn(f"{frame.titles[c]!r} is taken for the supervisor's quota")
        taken = [name, *counts, *self._quotas, *self._bosses, *of_kind(Kind.MINIMUM)]
        for c in of_kind(Kind.MINIMUM):
            if any(map(rank_in, frame.columns[c])):
                frame.warn(f"lower quotas are not kept, so {frame.titles[c]!r} is passed over")
        self.layout = _lists(frame, residents, taken)
        if self.layout:
            frame, taken = self.layout.frame, [*taken, *self.layout.columns]
        elif not counts and _top_is_a_host(frame, name):
            frame = frame.untitled()
        self.frame = frame = replace(
            frame, rows=[r for r in frame.rows if not _is_total(r, name, wanted)]
        )
        rest = sorted({*range(len(frame.titles))} - {*taken})
        is_untitled = not any(frame.titles)
        self._capacity = _capacity_column(
            frame, counts, rest if is_untitled or not self.layout else []
        )
        if is_untitled and not supervisors:
            self._bosses = [c for c in rest if c != self._capacity][:1]
        self._others = [c for c in rest if c != self._capacity]
        self._aliases = [
            c for c in frame.of_kind(*_NAMING, Kind.SUPERVISOR, Kind.EMAIL) if c in rest
        ]

    def host(self, row: Row) -> Host:
        (line, cells), source = row, self.frame.source
        if not cells[self._name]:
            raise self.frame.error("it has no name", line)
        host = Host(" ".join(cells[self._name].split()), source, line)
        if self._capacity is not None:
            host.capacity = capacity_in(cells[self._capacity], host.name, source, line)
        if self._bosses and not is_blank(cells[self._bosses[0]]):
            host.supervisor = cells[self._bosses[0]]
        if self._quotas:
            host.quota = capacity_in(cells[self._quotas[0]], host.supervisor, source, line)
        host.ranked = self.layout.ranked(row) if self.layout else None
        host.aliases = [cells[c] for c in self._aliases if not cells[c].isdigit()]
        host.others = [cells[c] for c in self._others]
        return host


def _upright(frame: Frame, wanted: Directory, residents: Directory) -> Frame:
    """The table with a row for each host, if it has a column for each."""

    def mentions(cells: list[str]) -> int:
        return sum(bool(wanted.find_word(cell)) and not residents.find(cell) for cell in {*cells})

    across = [
        t
        for t in frame.titles
        if titles.rank_of(t) is None and titles.kind_of(t) not in titles.TELLING
    ]
    if mentions(across) <= max(1, *map(mentions, frame.columns)):
        return frame
    if frame.titles[0] in across and wanted.find(frame.titles[0]):  # The rows have no labels.
        rows = [Row(line, ["", *cells]) for line, cells in frame.rows]
        if rows and all(map(str.isdigit, rows[0].cells[1:])):
            rows[0].cells[0] = "capacity"
        frame = replace(frame, top=Row(frame.top.line, ["", *frame.titles]), rows=rows)
    return replace(frame, top=Row(frame.top.line, ["name", *frame.titles[1:]])).transposed()


def _name_column(frame: Frame, wanted: Directory, counts: list[int], supervisors: bool) -> int:
    def fit(c: int) -> tuple[int, ...]:
        cells, is_boss = {*frame.columns[c]}, frame.kinds[c] is Kind.SUPERVISOR
        is_titled = frame.kinds[c] in _NAMING or (is_boss and supervisors)
        words = sum(bool(wanted.find_word(cell)) for cell in cells)
        numbers = sum(bool(wanted.find(cell)) for cell in cells if cell and is_titled)
        return supervisors or not is_boss, words, is_titled, numbers, -c

    columns = [c for c in range(len(frame.titles)) if c not in counts]
    return max((c for c in columns if titles.rank_of(frame.titles[c]) is None), key=fit, default=0)


def _lists(frame: Frame, residents: Directory, taken: list[int]) -> TableLayout | None:
    """The layout of the lists, if the table has any."""

    def may_be_list(c: int) -> bool:
        title = frame.titles[c]
        is_resident = bool(residents.find(title)) and not title.isdigit()
        return is_resident or titles.is_about_choices(title) or titles.rank_of(title) is not None

    # Where residents are numbers, a column of codes or capacities may look like a list.
    free = [c for c in range(len(frame.titles)) if c not in taken]
    numeric = [c for c in free if "".join(frame.columns[c]).isdigit()]
    idle = [c for c in numeric if len(numeric) == 1 or frame.kinds[c] in _NAMING]
    return find_layout(frame, residents, [*taken, *(c for c in idle if not may_be_list(c))])


def _top_is_a_host(frame: Frame, name: int) -> bool:
    others = [cell for c, cell in enumerate(frame.titles) if c != name]
    return any(cell.removesuffix(".0").isdigit() for cell in others) or not (
        others or frame.is_titled
    )


def _is_total(row: Row, name: int, wanted: Directory) -> bool:
    label = row.cells[name] or next(filter(None, row.cells))
    is_labelled = is_total(label) and not wanted.find(label)
    return is_labelled or (not row.cells[name] and "".join(row.cells).isdigit())


def _capacity_column(frame: Frame, titled: list[int], others: list[int]) -> int | None:
    """The one whose title says so, or else the only one of the `others` that has numbers."""

    def has_numbers(c: int) -> bool:
        cells = [*filter(None, frame.columns[c])]
        return 2 * sum(rank_in(cell) is not None for cell in cells) >= len(cells) > 0

    others = [c for c in others if frame.kinds[c] in (Kind.OTHER, Kind.SIDE)]
    columns = [*filter(has_numbers, titled)] or titled or [*filter(has_numbers, others)]
    if len({tuple(frame.columns[c]) for c in columns}) > 1:
        plain = [c for c in columns if titles.phrase(frame.titles[c]) == "capacity"]
        if len(plain) != 1:
            both = " or ".join(repr(frame.titles[c] or f"column {c + 1}") for c in columns[:2])
            raise frame.error(f"{both} could hold the capacities; call the right one 'capacity'")
        other = next(frame.titles[c] for c in columns if c not in plain)
        frame.warn(f"{frame.titles[plain[0]]!r} has the capacities, so {other!r} is passed over")
        return plain[0]
    title = frame.titles[columns[0]] if columns and not titled else ""
    if title and (len(frame.titles) > 2 or not _COUNT.search(titles.phrase(title))):
        frame.warn(f"{title!r} is taken for the capacity")
    return next(iter(columns), None)


def _each_once(hosts: list[Host], frame: Frame, layout: TableLayout | None) -> list[Host]:
    first: dict[str, Host] = {}
    repeats = []
    for host in hosts:
        earlier = first.setdefault(folded(host.name), host)
        if earlier is host:
            continue
        if layout and layout.one_choice_a_row and host.capacity in (None, earlier.capacity):
            assert earlier.ranked is not None
            earlier.ranked += host.ranked or []
        elif replace(host, name=earlier.name, line=earlier.line) == earlier:
            repeats.append(host)
        else:
            fault = f"{host.name!r} is on line {earlier.line} too, and they differ"
            raise frame.error(fault, host.line)
    if repeats:
        frame.warn(f"{repeats[0].name!r} is repeated, and counts once", [h.line for h in repeats])
    return list(first.values())
