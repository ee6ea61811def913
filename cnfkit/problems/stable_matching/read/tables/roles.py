"""Which table is whose, when a file has several."""

import re
from dataclasses import dataclass, field, replace

from cnfkit.problems.stable_matching.read.tables import titles
from cnfkit.problems.stable_matching.read.tables.cells import rank_in
from cnfkit.problems.stable_matching.read.tables.directory import Directory
from cnfkit.problems.stable_matching.read.tables.finding import find_layout
from cnfkit.problems.stable_matching.read.tables.frames import Frame
from cnfkit.problems.stable_matching.read.tables.people import Identity
from cnfkit.problems.stable_matching.read.tables.titles import Kind, kind_of
from cnfkit.problems.stable_matching.read.vocabulary import role_of
from cnfkit.support.errors import InputError, held_warnings, warn
from cnfkit.tables.names import parts_of

_CAPACITY_LABEL = re.compile(
    r"(max(imum)? )?(capacit\w+|quotas?|places|seats|spaces|slots|spots|limits?|size)( available)?"
    r"|maximum|max(imum)? (students|residents|participants)"
)


@dataclass
class Roles:
    """Where two tables of `posts` differ, the earlier counts. `unsorted` have no role yet.

    The user may name the `capacity_column`, and a `capacity` for each post that has none.
    """

    posts: list[Frame] = field(default_factory=list)
    supervisors: list[Frame] = field(default_factory=list)
    unsorted: list[Frame] = field(default_factory=list)
    capacity: int | None = None
    capacity_column: str | None = None

    def take_residents(self, frames: list[Frame], source: str, *, first_sheet: bool) -> Frame:
        """Returns the residents' table, which may have to be on the first sheet. Keeps the rest."""
        likely = [frame for frame in frames if not first_sheet or frame.sheet == frames[0].sheet]
        chosen = _residents_frame(likely, [*self.posts, *self.unsorted], source)
        self.unsorted += [frame for frame in frames if frame is not chosen]
        return chosen

    def sort(self, wanted: Directory, residents: Directory) -> None:
        """Give each table its role. `wanted` has the posts that the residents choose."""
        for frame in self.unsorted:
            others = [other for other in self.posts + self.unsorted if other is not frame]
            has_posts = _has_posts(frame, wanted, residents)
            is_theirs = _is_of_supervisors(frame) and not _has_posts_across(frame, wanted)
            if is_theirs or (not has_posts and _is_named_by(others, frame)):
                is_needed = not self.supervisors and _has_numbers(frame)
                role = self.supervisors if is_needed else None
            else:
                role = self.posts if has_posts or _has_capacities(frame) else None
            if role is not None:
                role.append(frame)
            elif len(frame.titles) > 1 and frame.rows:
                warn("this table is passed over", frame.source, frame.line)


def _residents_frame(frames: list[Frame], others: list[Frame], source: str) -> Frame:
    """The one of the `frames` that has the residents' lists."""
    if not frames:
        raise InputError("it has no preference lists; is it empty?", source)
    if len(frames) == 1:
        return frames[0]

    def fit(frame: Frame) -> tuple[bool, bool, int]:
        posts = names_in([other for other in frames + others if other is not frame])
        has_lists = _has_lists(frame, posts) or _has_lists(frame, Directory())
        return has_lists, not (_has_capacities(frame) or _is_of_supervisors(frame)), _role(frame)

    fits = [fit(frame) for frame in frames]
    first, *rivals = (frame for frame, own in zip(frames, fits, strict=True) if own == max(fits))
    if not max(fits)[0]:
        raise InputError("no table in it has the choices of those who apply", source)
    if not rivals or (len(rivals) == 1 and _has_posts(rivals[0], mentioned_in(first), Directory())):
        return first
    if rivals[0].sheet == first.sheet:
        raise rivals[0].error("a second table of choices begins; join the two", rivals[0].line)
    sheets = ", ".join(repr(frame.sheet) for frame in (first, *rivals))
    raise InputError(f"the sheets {sheets} could have the choices; choose one with --sheet", source)


def without_capacity_row(frame: Frame) -> tuple[Frame, list[Frame]]:
    """A grid may have a row of capacities, which becomes a table of its own."""
    for row in frame.rows[:1] + frame.rows[-1:]:
        (_, label), *counts = (
            pair for pair in zip(frame.titles, row.cells, strict=True) if pair[1]
        )
        # Someone may be called Max, but has no rank past the number of posts.
        is_max = label.lower() == "max" and any(
            (rank_in(n) or 0) > len(row.cells) for _, n in counts
        )
        is_label = is_max or _CAPACITY_LABEL.fullmatch(titles.phrase(label))
        if is_label and counts and all(n[0].isdigit() for _, n in counts):
            rows = [row._replace(cells=[titles.subjects(title)[-1], n]) for title, n in counts]
            posts = replace(frame.with_rows(rows, ["name", "capacity"]), line=row.line)
            return frame.with_rows(other for other in frame.rows if other is not row), [posts]
    return frame, []


def names_in(frames: list[Frame]) -> Directory:
    """Whatever may name a row of these tables."""
    directory = Directory()
    for frame in frames:
        identity = Identity(frame)
        for row in frame.rows if frame.is_titled else [frame.top, *frame.rows]:
            if name := identity.name(row):
                directory.add(name, identity.keys_of(row).values())
    return directory


def mentioned_in(frame: Frame) -> Directory:
    """Whatever the residents' table may call a post."""
    personal = {*Identity(frame).names, *frame.of_kind(Kind.TIME, Kind.EMAIL, Kind.NOTE)}
    columns = [c for c in range(len(frame.titles)) if c not in personal]
    cells = {cell for c in columns for cell in frame.columns[c]}
    cells |= {subject for c in columns for subject in titles.subjects(frame.titles[c])}
    splits = [Directory().split(cell, is_list=True) for cell in cells]
    cells |= {name for ties in splits for tie in ties for name in tie}
    return Directory(filter(None, cells | {part for cell in cells for part in parts_of(cell)}))


def _has_posts(frame: Frame, wanted: Directory, residents: Directory) -> bool:
    """Whether it has a row or a column for each post, and more than their names."""
    columns = range(len(frame.titles)) if _has_capacities(frame) else Identity(frame).names
    bosses = frame.of_kind(Kind.SUPERVISOR)
    if frame.width > 1 and any(
        _count(frame.columns[c], wanted) for c in columns if c not in bosses
    ):
        return _has_numbers(frame) or bool(bosses) or _has_lists(frame, residents)
    of_residents = max(residents.share_of(frame.columns[c]) for c in (0, -1)) > 0.5
    is_grid = _role(frame) < 0 or len(frame.rows) == 1 or of_residents
    return is_grid and _has_posts_across(frame, wanted)


def _has_posts_across(frame: Frame, wanted: Directory) -> bool:
    posts = [title for title in frame.titles if titles.rank_of(title) is None]
    return _count(posts, wanted) > max(len(posts) / 2, 1)


def _count(cells: list[str], wanted: Directory) -> int:
    return sum(bool(wanted.find_word(x)) and kind_of(x) is not Kind.SIDE for x in cells)


def _is_named_by(others: list[Frame], frame: Frame) -> bool:
    """Whether other tables give its rows as their supervisors."""
    named = Directory(x for f in others for c in f.of_kind(Kind.SUPERVISOR) for x in f.columns[c])
    columns = {*Identity(frame).names, *frame.of_kind(Kind.SUPERVISOR, Kind.ID)}
    has_post_title = any(role_of(frame.titles[c]) < 0 for c in frame.of_kind(Kind.SIDE, Kind.ID))
    return not has_post_title and any(named.share_of(frame.columns[c]) >= 0.5 for c in columns)


def _is_of_supervisors(frame: Frame) -> bool:
    by_sheet = kind_of(frame.sheet) in (Kind.SUPERVISOR, Kind.QUOTA) and not role_of(frame.sheet)
    return by_sheet or (frame.kinds[0] is Kind.SUPERVISOR and len(frame.titles) == 2)


def _has_capacities(frame: Frame) -> bool:
    columns = frame.of_kind(Kind.CAPACITY, Kind.QUOTA)
    is_called_so = kind_of(frame.sheet) is Kind.CAPACITY
    return is_called_so or any(cell.isdigit() for c in columns for cell in frame.columns[c])


def _has_numbers(frame: Frame) -> bool:
    return any(cell.isdigit() for row in [frame.top, *frame.rows] for cell in row.cells[1:])


def _has_lists(frame: Frame, known: Directory) -> bool:
    """One column of names is a list only if its title says so. It may be last year's result."""
    try:
        with held_warnings():
            layout = find_layout(frame, known, Identity(frame).names if frame.is_titled else ())
    except InputError:  # It is reported when the lists are read.
        return True
    if layout is None or len(layout.columns) > 1:
        return layout is not None
    (c,) = layout.columns
    has_several = any(len(layout.ranked(row)) > 1 for row in frame.rows)
    return (
        has_several
        or titles.is_about_choices(frame.titles[c])
        or not frame.titles[c]
        or titles.rank_of(frame.titles[c]) is not None
    )


def _role(frame: Frame) -> int:
    """Positive if the sheet's name or else the first title points to the residents."""
    is_form = "responses" in titles.phrase(frame.sheet)
    return 2 * role_of(frame.sheet) or role_of(frame.titles[0]) or is_form
