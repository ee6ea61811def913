"""From the tables of the residents, the posts and the supervisors to one market."""

from dataclasses import replace
from itertools import chain, pairwise

from cnfkit.problems.stable_matching.market import Market
from cnfkit.problems.stable_matching.read.allocation import allocation, with_quotas
from cnfkit.problems.stable_matching.read.sections import Section, from_sections
from cnfkit.problems.stable_matching.read.tables import roles
from cnfkit.problems.stable_matching.read.tables.cells import capacity_in, rank_in
from cnfkit.problems.stable_matching.read.tables.directory import Directory, Resolver
from cnfkit.problems.stable_matching.read.tables.finding import (
    USE_COLUMNS,
    find_layout,
    layout_of_columns,
)
from cnfkit.problems.stable_matching.read.tables.frames import Frame
from cnfkit.problems.stable_matching.read.tables.layouts import TableLayout
from cnfkit.problems.stable_matching.read.tables.people import Identity, Person, people_of
from cnfkit.problems.stable_matching.read.tables.priority import priorities, priority_column
from cnfkit.problems.stable_matching.read.tables.roles import Roles
from cnfkit.problems.stable_matching.read.tables.scheme import Scheme
from cnfkit.problems.stable_matching.read.tables.titles import Kind
from cnfkit.support.errors import InputError, UsageError
from cnfkit.support.wording import counted
from cnfkit.tables.reading import Reading

_FEW_ANSWERS = 6


def market_of_tables(
    frame: Frame, tables: Roles, priority: str | None, columns: str | None
) -> Market:
    """`frame` is the residents' table."""
    frame, counts = roles.without_capacity_row(frame)
    tables.posts += counts
    scheme = Scheme(tables, roles.mentioned_in(frame), roles.names_in([frame]))
    layout, identity = _layout(frame, scheme.directory, priority, columns)
    frame, people = layout.frame, people_of(layout, identity)
    if not people:
        raise frame.error("it has titles, but nobody's choices")
    reading = _reading(layout, identity, len(people), priority)
    residents = Directory()
    for person in people:
        residents.add(person.name, [person.written, *person.keys.values()])
    if not scheme.posts:
        chosen = [name for person in people for _, name in person.ranked]
        is_mutual = residents.share_of(chosen) >= 0.5 and not all(map(str.isdigit, chosen))
        if is_mutual and tables.capacity is None and priority is None:
            return replace(_both_sides(frame, people, residents), reading=reading)
        scheme.take_for_posts(chosen, frame.source)
    resolver = Resolver(scheme.directory, "post", "list it with capacity 0 if it is withdrawn")
    entries = resolver.entries(frame.source, [(p.row.line, p.name, p.ranked) for p in people])
    order = priorities(people, frame, priority) if priority is not None else None
    posts, quotas = scheme.entries(residents, tables.capacity)
    market = allocation(entries, posts, quotas, order, frame.source)
    contacts = {title: [person.keys[title] for person in people] for title in people[0].keys}
    return replace(market, contacts=contacts, reading=reading, other_tables=scheme.readings)


def amended(market: Market, tables: Roles, source: str) -> Market:
    """A market that has both sides' lists, with the capacities and quotas of these tables."""
    posts, residents = Directory(market.hospital_numbers), Directory(market.residents)
    scheme, hospitals = Scheme(tables, posts, residents), list(market.hospitals)
    if tables.capacity is not None:
        hospitals = [hospital._replace(capacity=tables.capacity) for hospital in hospitals]
    resolver = Resolver(posts, "hospital", "it has no list")
    for host in scheme.posts.values():
        host.name = resolver.name(host.name, host.line) or host.name
        resolver.report(host.source)
        if host.ranked is not None:
            raise InputError(f"it has the hospitals' lists, and so has {source}", host.source)
        if host.capacity is not None:
            h = market.hospital_numbers[host.name]
            hospitals[h] = hospitals[h]._replace(capacity=host.capacity)
    market = replace(market, hospitals=hospitals, is_allocation=True, other_tables=scheme.readings)
    return with_quotas(market, scheme.quotas(residents), None, source)


def _layout(
    frame: Frame, posts: Directory, priority: str | None, columns: str | None
) -> tuple[TableLayout, Identity]:
    if columns is not None:
        frame, chosen = frame.chosen(columns.split(","))
        name, *choices = chain(*chosen)
        if not choices:
            raise UsageError("--columns needs the column of names, and then those of the choices")
        layout = layout_of_columns(frame, posts, choices)
        if not frame.is_titled and any(
            layout.frame.title(c) in frame.columns[c] for c in choices if layout.frame.title(c)
        ):
            frame.warn("it is read as the titles; if it is someone's list, put titles above it")
        return layout, Identity(layout.frame, choices, name)
    taken = [] if priority is None else [priority_column(frame, priority)[0]]
    # With numbers for names, the residents' own may look like choices.
    grid = [c for c, title in enumerate(frame.titles) if posts.find_word(title)]
    own = Identity(frame, [*taken, *grid])
    clocks = {*frame.of_kind(Kind.TIME)} - {*grid}
    found = find_layout(frame, posts, {*taken, *own.names, *own.keys, *clocks})
    if found is None:
        raise frame.error(_why_no_layout(frame), frame.line)
    identity = Identity(found.frame, [*found.columns, *taken])
    if found.frame.rows and not identity.names:
        raise frame.error("no column has the names of those who choose", frame.line)
    return found, identity


def _why_no_layout(frame: Frame) -> str:
    """Neighbouring columns with the same few answers are a grid, but not one of ranks."""
    answers = [{*filter(None, column)} for column in frame.columns]
    alike = [a | b for a, b in pairwise(answers) if a & b and len(a | b) <= _FEW_ANSWERS]
    if words := sorted({x for both in alike for x in both if rank_in(x) is None}):
        found = ", ".join(map(repr, words[:_FEW_ANSWERS]))
        return (
            f"its columns have answers such as {found}; if each is for a post, replace them by "
            f"ranks, with 1 for the best and nothing for no choice; otherwise {USE_COLUMNS}"
        )
    layouts = "a column for each rank, such as '1st choice', or one for each post with its rank"
    return f"expected {layouts}; or {USE_COLUMNS}"


def _reading(layout: TableLayout, identity: Identity, people: int, priority: str | None) -> Reading:
    frame = layout.frame
    summary = f"{counted(people, 'person', 'people')} ({{name}}"
    summary += f"{'; {contacts}' * bool(identity.keys)}) with {layout.description} ({{choices}})"
    return frame.reading(
        summary + " and a priority ({priority})" * (priority is not None),
        name=identity.names,
        contacts=identity.keys,
        choices=layout.columns,
        priority=None if priority is None else priority_column(frame, priority)[0],
    )


def _both_sides(frame: Frame, people: list[Person], everyone: Directory) -> Market:
    """One table in which the rows list each other. Capacities show which side has the posts."""
    resolver = Resolver(everyone, "name", "everyone needs a row")
    entries = resolver.entries(frame.source, [(p.row.line, p.name, p.ranked) for p in people])
    for c in frame.of_kind(Kind.CAPACITY)[:1]:
        entries = [
            entry._replace(capacity=capacity_in(p.row.cells[c], p.name, frame.source, p.row.line))
            for entry, p in zip(entries, people, strict=True)
        ]
    return replace(from_sections([Section("", entries)], frame.source), is_allocation=True)
