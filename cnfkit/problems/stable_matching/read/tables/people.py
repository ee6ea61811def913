"""Whose list each row is: names, namesakes, and forms that were sent in twice."""

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import NamedTuple

from cnfkit.problems.stable_matching.read import vocabulary
from cnfkit.problems.stable_matching.read.tables import titles
from cnfkit.problems.stable_matching.read.tables.cells import moments
from cnfkit.problems.stable_matching.read.tables.directory import Ranked
from cnfkit.problems.stable_matching.read.tables.frames import Frame
from cnfkit.problems.stable_matching.read.tables.layouts import TableLayout
from cnfkit.problems.stable_matching.read.tables.titles import Kind
from cnfkit.tables.cells import folded, is_total
from cnfkit.tables.table import Row

# The numbers that a form gives to its responses.
_SERIAL_WORDS = {"response", "respondent", "submission", "entry", "collector"}


class Person(NamedTuple):
    """`keys` has what else tells who it is, such as an email address, by the column's title."""

    name: str
    written: str
    keys: dict[str, str]
    row: Row
    ranked: Ranked


class Identity:
    """The columns that name a row, and the `keys` among the others."""

    def __init__(self, frame: Frame, taken: Collection[int] = (), name: int | None = None) -> None:
        self._frame = frame
        ranked = {c for c, title in enumerate(frame.titles) if titles.rank_of(title) is not None}
        free = sorted({*range(len(frame.titles))} - ranked - {*taken})
        self._variety = {c: len({*map(_known, frame.columns[c])} - {""}) for c in free}
        free = [c for c in free if self._variety[c]]
        # Such as `Project ID`, which can name a row only if it stands first.
        self._own = {c for c in free if c == free[0] or vocabulary.role_of(frame.titles[c]) >= 0}
        keys = [c for c in frame.of_kind(Kind.ID, Kind.EMAIL) if c in self._own]
        keys = [c for c in keys if not self._is_serial(c)]
        self.names = self._name_columns(free, keys) if name is None else [name]
        # A code that many share, such as that of their class, tells nobody apart.
        people = len({*map(self.name, frame.rows)})
        self.keys = [c for c in keys if c not in self.names and 2 * self._variety[c] >= people]

    def name(self, row: Row) -> str:
        return " ".join(word for c in self.names for word in _known(row.cells[c]).split())

    def keys_of(self, row: Row) -> dict[str, str]:
        return {self._frame.titles[c]: _known(row.cells[c]) for c in self.keys}

    def _name_columns(self, free: list[int], keys: list[int]) -> list[int]:
        frame = self._frame

        def merit(c: int) -> tuple[bool, int, int]:
            has_words = not "".join(frame.columns[c]).isdigit()
            return has_words, vocabulary.role_of(frame.titles[c]), self._variety[c]

        def best(*kinds: Kind) -> list[int]:
            columns = [c for c in frame.of_kind(*kinds) if c in self._own]
            most = max(map(self._variety.__getitem__, columns), default=0)
            columns = [c for c in columns if 2 * self._variety[c] > most]
            return [max(columns, key=merit)] if columns else []

        given, surname = best(Kind.GIVEN_NAME), best(Kind.SURNAME)
        given = given or (best(Kind.NAME) if surname else [])
        if given and not surname:
            surname = [c for c in best(Kind.NAME) if self._is_surname(c, given[0])]
        named = [c for c in free if "name" in titles.phrase(frame.titles[c]).split()]
        plain = [
            c for c in free if frame.kinds[c] is not Kind.TIME and not moments(frame.columns[c])
        ]
        return (
            (given + surname if given and surname else [])
            or best(Kind.NAME, Kind.SIDE)
            or given + surname
            or [c for c in named if frame.kinds[c] is Kind.OTHER][:1]
            or keys[:1]
            or [c for c in plain if not self._is_serial(c)][:1]
            or plain[:1]
        )

    def _is_surname(self, c: int, given: int) -> bool:
        """Whether it is the `Name` beside `Vorname`, which does not repeat the given names."""
        frame = self._frame
        repeats = sum(folded(row.cells[given]) in folded(row.cells[c]) for row in frame.rows)
        return folded(frame.titles[c]) in ("name", "nom") and 2 * repeats < len(frame.rows)

    def _is_serial(self, c: int) -> bool:
        """Whether the column counts the rows or the responses, and not the people."""
        frame, words = self._frame, titles.phrase(self._frame.titles[c]).split()
        if _SERIAL_WORDS.intersection(words):
            return True
        if words == ["id"]:
            return c == 0 and frame.kinds[1:2] == [Kind.TIME]
        cells = frame.columns[c]
        counts = ([str(start + i) for i in range(len(cells))] for start in (0, 1))
        return " ".join(words) in ("", "no", "index", "unnamed 0") and cells in counts


def people_of(layout: TableLayout, identity: Identity) -> list[Person]:
    """Everyone once, in the order of their first rows."""
    frame, people, nameless, continued = layout.frame, list[Person](), [], []
    for row in frame.rows:
        if is_total(next(filter(None, row.cells))) and row in frame.rows[-3:]:
            frame.warn("it is passed over as a row of totals", [row.line])
            continue
        name, keys, ranked = identity.name(row), identity.keys_of(row), layout.ranked(row)
        name = name or next(filter(None, keys.values()), "")
        if layout.one_choice_a_row and ranked and not name and people and people[-1].written:
            name, keys = people[-1].written, people[-1].keys
            continued.append(row.line)
        if not name:
            nameless.append((row.line, bool(ranked)))
        if name or ranked:
            people.append(Person(name or f"line {row.line}", name, keys, row, ranked))
    if continued:
        frame.warn("it has no name, so it goes on with the list above it", continued)
    if lines := [line for line, chose in nameless if chose]:
        frame.warn(f"it has no name, so it is called 'line {lines[0]}'", lines)
    if lines := [line for line, chose in nameless if not chose]:
        frame.warn("it has no name and no choices, so it is passed over", lines)
    groups = _rows_of_each(people)
    if layout.one_choice_a_row:
        people = [rows[0]._replace(ranked=[x for p in rows for x in p.ranked]) for rows in groups]
    else:
        _refuse_lists_without_ranks(groups, layout)
        _refuse_rows_of_different_things(groups, layout, identity)
        people = _latest(groups, frame)
    return _told_apart(people, frame)


def _rows_of_each(people: list[Person]) -> list[list[Person]]:
    """Rows are one person's if they have the same name, and their first keys do not differ.

    With the same key, it is enough that one name is part of the other.
    """
    groups: list[list[Person]] = []
    namesakes: dict[str, dict[str, list[Person]]] = defaultdict(dict)
    first_name_with: dict[str, str] = {}
    for person in people:
        name, key = folded(person.name), folded(next(iter(person.keys.values()), ""))
        earlier = first_name_with.setdefault(key, name) if key else name
        words, others = ({*text.replace(",", " ").split()} for text in (name, earlier))
        known = namesakes[earlier if words <= others or others <= words else name]
        if not key and len(known) == 1:
            (key,) = known
        if key not in known:
            known[key] = known.pop("", [])
            if not known[key]:
                groups.append(known[key])
        known[key].append(person)
    return groups


def _refuse_lists_without_ranks(groups: list[list[Person]], layout: TableLayout) -> None:
    """Where most people have several rows with one choice, those are not forms sent in twice."""
    frame, several = layout.frame, [rows for rows in groups if len(rows) > 1]
    is_single = len(layout.columns) == 1 and all(len(p.ranked) < 2 for g in groups for p in g)
    if is_single and 2 * len(several) > max(len(groups), 2) and not frame.of_kind(Kind.TIME):
        fact = f"{several[0][0].name!r} has several rows with one choice each, as most people do"
        advice = "give them a column 'Rank', with 1 for the best"
        raise frame.error(f"{fact}; {advice}", several[0][1].row.line)


def _refuse_rows_of_different_things(
    groups: list[list[Person]], layout: TableLayout, identity: Identity
) -> None:
    """Where most people have several rows, a column such as `day` may tell those apart."""
    frame, several = layout.frame, [rows for rows in groups if len(rows) > 1]
    is_bare = not any(map(str.isalpha, "".join(frame.titles)))
    if len(several) > 1 and is_bare and all(g[0].name.isdigit() for g in groups):
        fact = f"several rows begin with {several[0][0].name}, so the first column has no names"
        raise frame.error(f"{fact}; add one, and titles", several[0][1].row.line)
    if 2 * len(several) <= max(len(groups), 2):
        return
    for c in sorted({*range(frame.width)} - {*identity.names, *layout.columns}):
        apart = sum(len({p.row.cells[c] for p in rows}) == len(rows) for rows in several)
        if 2 * apart > len(several) and 2 * len({*frame.columns[c]}) <= len(frame.rows):
            option = frame.option([*identity.names, c], *([x] for x in layout.columns))
            raise frame.error(
                f"{several[0][0].name!r} has a row for each {frame.label(c)!r}, as most people do; "
                f"--columns {option} places each row, in one allocation where all share the posts",
                several[0][1].row.line,
            )


def _latest(groups: list[list[Person]], frame: Frame) -> list[Person]:
    """Each one's last form: by its time if that is plain, and otherwise by its row."""
    clocks = frame.of_kind(Kind.TIME)
    clocks.sort(key=lambda c: "start" in titles.phrase(frame.titles[c]))
    timed = [row for row in frame.rows if clocks and row.cells[clocks[0]]]
    readings = moments([row.cells[clocks[0]] for row in timed]) if len(groups) < len(timed) else []
    times = [dict(zip((row.line for row in timed), one, strict=True)) for one in readings]
    kept, replaced = [], []
    for rows in groups:
        last = {
            max(range(len(rows)), key=lambda i: (time[rows[i].row.line], i))
            for time in times
            if all(person.row.line in time for person in rows)
        }
        kept.append(latest := rows[last.pop() if len(last) == 1 else -1])
        replaced += [(old.row.line, latest) for old in rows if old is not latest]
    if replaced:
        latest = replaced[0][1]
        fact = f"{latest.name!r} is on line {latest.row.line} too, and only that later form counts"
        if not any(latest.keys.values()):
            fact += " (if they are two people, tell their names apart)"
        frame.warn(fact, [line for line, _ in replaced])
    return kept


def _told_apart(people: list[Person], frame: Frame) -> list[Person]:
    """Namesakes get their keys in brackets. Nobody is merged for a key: siblings may share one."""
    count = Counter(folded(person.name) for person in people)
    namesakes, sharing, owners = [], [], dict[tuple[str, str], Person]()
    for at, person in enumerate(people):
        for title, key in person.keys.items():
            if key and (owner := owners.setdefault((title, folded(key)), person)) is not person:
                sharing.append((person, owner, key))
        if count[folded(person.name)] > 1:
            key = next(iter(person.keys.values()), "") or f"line {person.row.line}"
            people[at] = person._replace(name=f"{person.name} ({key})")
            namesakes.append(people[at])
    if namesakes:
        fact = f"several people are called {namesakes[0].written!r}; this is {namesakes[0].name!r}"
        frame.warn(fact, [person.row.line for person in namesakes])
    if sharing:
        person, owner, key = sharing[0]
        fact = f"{person.name!r} shares {key!r} with {owner.name!r} on line {owner.row.line}"
        frame.warn(f"{fact}, but they count as two", [one.row.line for one, _, _ in sharing])
    return people


def _known(cell: str) -> str:
    return "" if folded(cell) == "anonymous" else cell
