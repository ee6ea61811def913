"""The tables of those who take residents: posts, and the supervisors of posts.

    Code,Title,Places,Supervisor        Supervisor,Quota
    P1,Robots,2,Kay                     Kay,3

Either may also have lists, in any of the layouts.
"""

import re
from dataclasses import dataclass, field, replace

from cnfkit.problems.stable_matching.read.tables import titles
from cnfkit.problems.stable_matching.read.tables.cells import capacity_in, is_blank, rank_in
from cnfkit.problems.stable_matching.read.tables.directory import Directory, Ranked
from cnfkit.problems.stable_matching.read.tables.finding import find_layout
from cnfkit.problems.stable_matching.read.tables.frames import Frame
from cnfkit.problems.stable_matching.read.tables.layouts import ByPost, TableLayout
from cnfkit.problems.stable_matching.read.tables.titles import Kind
from cnfkit.support.errors import InputError
from cnfkit.support.wording import counted
from cnfkit.tables.cells import folded, is_total
from cnfkit.tables.reading import Reading
from cnfkit.tables.table import Row

_MOST_OPTIONS = 4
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


class HostTable:
    """`wanted` has what the other tables mention, and shows which column has the names."""

    def __init__(
        self,
        frame: Frame,
        wanted: Directory,
        residents: Directory,
        supervisors: bool,
        capacity_column: str | None = None,
    ) -> None:
        frame = _upright(frame, wanted, residents)
        self._noun = "supervisor" if supervisors else "post"

        def of_kind(*kinds: Kind) -> list[int]:  # A resident may be called Max or Min.
            return [c for c in frame.of_kind(*kinds) if not residents.find(frame.titles[c])]

        counts = of_kind(Kind.CAPACITY, *[Kind.QUOTA] * supervisors)
        if capacity_column is not None:
            counts = [frame.column_named(capacity_column)]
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
        elif (not counts or capacity_column) and _top_is_a_host(frame, name):
            frame = frame.untitled()
        self.frame = frame = frame.with_rows(
            r for r in frame.rows if not _is_total(r, name, wanted)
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
        if not frame.rows:
            raise frame.error(f"it has no {self._noun}s")
        self.hosts = _each_once([*map(self._host, frame.rows)], frame, self.layout)
        silent = [host.name for host in self.hosts if host.ranked == [] and host.capacity != 0]
        if isinstance(self.layout, ByPost) and 2 * len(silent) > len(self.hosts):
            doubt = (
                f"{silent[0]!r} and most others rank nobody, so they could take nobody or anybody"
            )
            raise frame.error(f"{doubt}; give all whom they would take a rank, perhaps the same")

    @property
    def reading(self) -> Reading:
        roles: dict[str, int | list[int] | None] = {
            "capacity": self._capacity,
            "supervisor": next(iter(self._bosses), None),
            "quota": next(iter(self._quotas), None),
            "ranking": self.layout.columns if self.layout else None,
        }
        has = ", ".join(f"a {role} ({{{role}}})" for role, c in roles.items() if c is not None)
        summary = f"{counted(len(self.hosts), self._noun)} ({{name}})" + f" with {has}" * bool(has)
        return self.frame.reading(summary, name=self._name, **roles)

    def refuse_numbers_left_out(self) -> None:
        """For a market that lacks capacities: such a column may well have them."""
        if columns := _with_numbers(self.frame, self._others):
            raise _doubt_of_capacities(
                self.frame, columns, "; --capacity 1 gives each post one place"
            )

    def _host(self, row: Row) -> Host:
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
        frame = frame.with_rows(rows, ["", *frame.titles])
    return replace(frame, titles=["name", *frame.titles[1:]]).transposed()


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
    columns = (
        [c for c in titled if _has_numbers(frame, c)] or titled or _with_numbers(frame, others)
    )
    if len({tuple(frame.columns[c]) for c in columns}) > 1:
        plain = [c for c in columns if titles.phrase(frame.titles[c]) == "capacity"]
        if len(plain) != 1:
            raise _doubt_of_capacities(frame, columns)
        other = next(frame.titles[c] for c in columns if c not in plain)
        frame.warn(f"{frame.titles[plain[0]]!r} has the capacities, so {other!r} is passed over")
        return plain[0]
    title = frame.titles[columns[0]] if columns and not titled else ""
    if title and (len(frame.titles) > 2 or not _COUNT.search(titles.phrase(title))):
        frame.warn(f"{title!r} is taken for the capacity")
    return next(iter(columns), None)


def _has_numbers(frame: Frame, column: int) -> bool:
    cells = [*filter(None, frame.columns[column])]
    return 2 * sum(rank_in(cell) is not None for cell in cells) >= len(cells) > 0


def _with_numbers(frame: Frame, columns: list[int]) -> list[int]:
    """Those that have numbers, under a title that does not say what they are."""
    return [
        c for c in columns if frame.kinds[c] in (Kind.OTHER, Kind.SIDE) and _has_numbers(frame, c)
    ]


def _doubt_of_capacities(frame: Frame, columns: list[int], remedy: str = "") -> InputError:
    def option(c: int) -> str:
        places = sum(rank_in(cell) or 0 for cell in frame.columns[c])
        title = f" ({frame.title(c)!r})" * (frame.title(c) not in ("", frame.option([c])))
        return f"--capacity-column {frame.option([c])}{title} gives {counted(int(places), 'place')}"

    options = "; ".join(map(option, columns[:_MOST_OPTIONS]))
    return frame.error(f"it is not clear which column has the capacities: {options}{remedy}")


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
