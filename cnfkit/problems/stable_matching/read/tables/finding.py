"""Finding the layout of a table, from its titles and from which cells are known names."""

import re
from collections import defaultdict
from collections.abc import Collection, Set
from itertools import chain, groupby

from cnfkit.problems.stable_matching.read.tables import titles
from cnfkit.problems.stable_matching.read.tables.cells import is_blank, rank_in
from cnfkit.problems.stable_matching.read.tables.directory import Directory
from cnfkit.problems.stable_matching.read.tables.frames import Frame
from cnfkit.problems.stable_matching.read.tables.layouts import (
    ByPair,
    ByPost,
    ByRank,
    InOneCell,
    TableLayout,
)
from cnfkit.problems.stable_matching.read.tables.people import Identity
from cnfkit.problems.stable_matching.read.tables.titles import Kind
from cnfkit.support.errors import InputError
from cnfkit.tables.cells import folded
from cnfkit.tables.table import trimmed

USE_COLUMNS = "name the columns with --columns NAME,FIRST,SECOND"
_MOST_OPTIONS = 4
_FEW_ROWS = 3
_ABOUT_THE_PERSON = re.compile(
    r"rank(ing)?|priority|merit|order|position|year|age|grade|class|group|score|marks?|gpa|total"
    r"|semester|term|level|cohort|section|index|unnamed \d+"
    r"|progress|finished|status|duration.*|location.*|"
)

_RESERVE = re.compile(
    r"(back ?up|reserve|fall ?back|alternat(e|ive))( (choice|option|preference))?"
)
# Where the instructions begin in `First choice (see the notes)`.
_ASIDE = re.compile(r"[(?:\n]| - |(?<=[a-z])\. ")
_CHECKBOXES = re.compile(r"\b(tick|(check|select|choose) (all|any)|that apply)\b")


def find_layout(
    frame: Frame, known: Directory, spoken_for: Collection[int] = ()
) -> TableLayout | None:
    """`known` has the other side's names, or none. Columns that are `spoken_for` hold no lists."""
    if _top_is_a_list(frame, known):
        frame, spoken_for = frame.untitled(), {0, *spoken_for}
    finder = _Finder(frame, known, sorted({*range(len(frame.titles))} - {*spoken_for}))
    return finder.by_titles() or finder.by_pair() or finder.by_post() or finder.by_content()


def layout_of_columns(frame: Frame, known: Directory, columns: list[int]) -> TableLayout:
    """The layout of the columns that the user has named."""
    if _top_is_a_list(frame, known):
        frame = frame.untitled()
    finder = _Finder(frame, known, columns)
    if any(titles.rank_of(frame.titles[c]) is None for c in columns):
        found = finder.by_pair() or finder.by_post()
        if found and len(found.columns) == len(columns):
            return found
    return finder.in_order(columns)


def _top_is_a_list(frame: Frame, known: Directory) -> bool:
    first, *rest = frame.titles
    chosen = [*filter(None, rest)]
    if len(rest) > _FEW_ROWS and all(map(str.isdigit, rest)) and _counts_up([*map(int, rest)]):
        return False
    below_too = bool(chosen) and any(map(known.find_word, frame.columns[1]))
    if first and below_too and all(map(known.find_word, chosen)):
        return True  # Even if its owner is called Guy.
    unknown = [title for title in frame.titles if not known.find(title)]
    if not first or any(
        titles.kind_of(t) in titles.TELLING or titles.is_about_choices(t) for t in unknown
    ):
        return False
    below = {folded(cell) for column in frame.columns[1:] for cell in column}
    if not known.names:
        return any(folded(cell) in below and rank_in(cell) is None for cell in filter(None, rest))
    has_names = not any(rest) or any(known.share_of([cell]) for cell in rest)
    return has_names and any(
        known.share_of(column) >= 0.5 or not any(column) for column in frame.columns[1:]
    )


class _Finder:
    """Each `by_` method returns None unless the `free` columns have its layout."""

    def __init__(self, frame: Frame, known: Directory, free: list[int]) -> None:
        self._frame, self._titles, self._known, self._free = frame, frame.titles, known, free
        cells = {c: [cell for cell in frame.columns[c] if not is_blank(cell)] for c in free}
        self._filled = {c for c in free if cells[c]}
        self._of_names = {c for c in free if known.names and known.share_of({*cells[c]}) >= 0.5}
        self._of_ranks = {
            c for c in free if 2 * sum(rank_in(x) is None for x in cells[c]) <= len(cells[c])
        }
        self._posts = {c: post for c in free if (post := self._post_in(frame.titles[c]))}

    def in_order(self, columns: list[int]) -> TableLayout:
        if len(columns) == 1:
            if _CHECKBOXES.search(titles.phrase(title := self._titles[columns[0]])):
                advice = "if they are equally good, put = between them"
                self._frame.warn(f"the answers to {title!r} are read as best first; {advice}")
            return InOneCell(self._frame, columns, self._known)
        return ByRank(self._frame, columns, self._known, [*range(1, len(columns) + 1)])

    def by_titles(self) -> TableLayout | None:
        """Titles such as `1st choice`."""
        rivals = defaultdict(list)
        for c in self._free:
            rank = titles.rank_of(self._titles[c])
            if self._frame.kinds[c] is Kind.NOTE and (c in self._of_names or not self._known.names):
                rank = titles.rank_of(_ASIDE.split(self._titles[c])[0]) or rank
            is_post = c in self._of_ranks and c in self._posts and not self._posts[c].isdigit()
            if rank is not None and not is_post:
                rivals[rank].append(c)
        if not rivals or self._is_grid_after_all(rivals):
            return None
        ranks = self._one_for_each(rivals)
        strays = self._with_names_like(ranks.keys()) - self._of_ranks
        for c in self._free:
            title = self._titles[c]
            is_stray = c in strays and c not in ranks and titles.rank_of(title) is None
            is_reserve = is_stray and _RESERVE.fullmatch(titles.phrase(title))
            if c - 1 in ranks and c in self._filled and (is_reserve or not title):
                ranks[c] = ranks[c - 1] + 1
            elif is_stray and self._frame.kinds[c] in (Kind.OTHER, Kind.SIDE):
                self._pass_over(c, "has no rank in its title")
        columns = sorted(ranks, key=ranks.__getitem__)
        return ByRank(self._frame, columns, self._known, sorted(ranks.values()))

    def by_pair(self) -> TableLayout | None:
        """A column such as `Rank`, and one of posts."""
        about_choices = {c for c in self._free if titles.is_about_choices(self._titles[c])}
        ranks = about_choices & self._of_ranks - self._posts.keys()
        named = {*self._frame.of_kind(Kind.SIDE, Kind.NAME, Kind.ID)}.intersection(self._free)
        names = self._of_names - (self._of_ranks - named) if self._known.names else named
        posts = names - about_choices
        if len(ranks) != 1 or len(posts) != 1 or (self._of_names & about_choices) - ranks:
            return None
        return ByPair(self._frame, [*posts, *ranks])

    def by_post(self) -> TableLayout | None:
        frame, posts = self._frame, self._grid()
        if not posts:
            return None
        if posts.keys() == self._numbered().keys() and self._could_be_choices(posts):
            doubt = "its numbers could be the posts for each rank, or the ranks for each post"
            raise frame.error(f"{doubt}; use titles such as '1st choice', or 'Rank [1]' for post 1")
        first, last, questions = min(posts), max(posts), {_question(self._titles[c]) for c in posts}
        for c in sorted(self._filled - posts.keys()):
            title, is_numeric = self._titles[c], c in self._of_ranks and self._may_be_post(c)
            # A column that belongs to the grid is kept, so that its fault is reported.
            is_misspelt = c in (first - 1, last + 1) and self._known.hint(title)
            is_inside = first < c < last or _question(title) or is_misspelt
            belongs = c in self._posts or (is_numeric and is_inside) or self._fills_gaps(c, posts)
            if _question(title) in questions and belongs:
                posts[c] = self._posts.get(c) or titles.subjects(title)[-1]
            elif is_numeric:
                self._pass_over(c, "is not a known name")
        if len({*posts.values()}) < len(posts) and len(questions) > 1:
            asked = groupby(sorted(posts), lambda c: _question(self._titles[c]))
            raise self._several_questions([[*columns] for _, columns in asked], frame.line)
        (layout := ByPost(frame, sorted(posts), [posts[c] for c in sorted(posts)])).check()
        return layout

    def by_content(self) -> TableLayout | None:
        """Titles such as `Project 1` or `Preferences`, or else whichever columns have names."""
        numbered, is_blind = self._numbered(), not self._known.names
        if numbered and (is_blind or self._of_names.intersection(numbered)):
            for run in self._runs():
                if run != numbered and (is_blind or self._of_names.intersection(run)):
                    used, other = (self._titles[min(columns)] for columns in (numbered, run))
                    fact = f"the choices are taken to begin at {used!r}, not at {other!r}"
                    self._frame.warn(f"{fact}; for others, {USE_COLUMNS}")
            return self.in_order(list(numbered))
        titled = [c for c in self._free if titles.is_about_choices(self._titles[c])]
        names = self._of_names.intersection(titled) or self._of_names
        columns = sorted(names) or [c for c in titled if c not in self._of_ranks]
        for c in self._of_names - self._of_ranks - names:
            if self._titles[c]:
                self._pass_over(c, "has no rank in its title")
        untitled = [c for c in self._free if not self._titles[c]]
        if is_blind and not any(self._titles):
            columns = untitled
        columns = sorted({*columns, *(c for c in untitled if columns and c > columns[0])})
        if not self._of_ranks.issuperset(columns):  # Beside names, numbers are scores or the like.
            for c in self._of_ranks.intersection(columns, self._filled) - self._of_names:
                self._pass_over(c, "has numbers where the others have names")
                columns.remove(c)
        if len(guessed := [self._titles[c] for c in columns if self._titles[c]]) > 1:
            some = ", ".join(map(repr, guessed[:5])) + ", ..." * (len(guessed) > 5)
            self._frame.warn(f"the columns {some} are taken for the choices, best first")
        return self.in_order(columns) if columns else None

    def _with_names_like(self, columns: Set[int]) -> set[int]:
        """The columns of known names, or if none are known, of the names that these have."""
        if self._known.names:
            return self._of_names
        cells = self._frame.columns
        seen = Directory({cell for c in columns for cell in cells[c] if not is_blank(cell)})
        return {c for c in self._filled - columns if seen.share_of({*cells[c]}) >= 0.5}

    def _grid(self) -> dict[int, str]:
        """The columns whose titles are posts, and whose cells are ranks."""
        posts = {c: post for c, post in self._posts.items() if c in self._of_ranks}
        if not self._known.names:
            columns = [c for c in self._free if c in self._of_ranks and self._may_be_post(c)]
            columns = [c for c in columns if _question(self._titles[c])] or columns
            if len(columns) > 1 and self._filled.intersection(columns):
                posts = {c: titles.subjects(self._titles[c])[-1] for c in columns}
        numbered = self._numbered().keys()
        if posts.keys() <= numbered and (self._of_names & numbered or not self._known.names):
            # Under the titles 1, 2 and 3, a 7 is not a rank.
            cells = {cell for c in posts for cell in self._frame.columns[c]}
            if posts.keys() < numbered or any((rank_in(x) or 0) > len(posts) for x in cells):
                return {}
        return posts

    def _is_grid_after_all(self, rivals: dict[int, list[int]]) -> bool:
        """Whether titles that look like ranks, such as `[Option 1]`, are among those of posts."""
        ranked = {*chain(*rivals.values())}
        if self._known.names:
            return self._of_names.isdisjoint(ranked) and bool(self._grid())
        grid = self._grid()
        if len(rivals) == 1 < len(ranked) and ranked <= grid.keys():  # Such as `Q1 Rank->North`.
            return True
        if len(ranked) == 1 and self._is_ranking(grid):  # A title that says `pick one`.
            return True
        questions = {_question(self._titles[c]) for c in grid.keys() - ranked} - {""}
        return ranked <= self._of_ranks and any(
            _question(self._titles[c]) in questions for c in ranked
        )

    def _is_ranking(self, columns: Collection[int]) -> bool:
        """Whether most rows have the ranks 1, 2 and 3 in these columns."""
        rows = [{rank_in(row.cells[c]) for c in columns} for row in self._frame.rows]
        return 2 * sum(ranks >= {1, 2, 3} for ranks in rows) > len(rows)

    def _fills_gaps(self, column: int, others: Collection[int]) -> bool:
        """Whether it mostly has the one rank that the other columns skip."""
        rows = [row.cells for row in self._frame.rows if row.cells[column]]
        if column not in self._of_ranks or len(rows) < _FEW_ROWS:
            return False
        fits = 0
        for cells in rows:
            ranks = {rank_in(cells[c]) for c in others} - {None}
            fits += {*range(1, len(ranks) + 1)} - ranks == {rank_in(cells[column])}
        return 2 * fits > len(rows)

    def _could_be_choices(self, posts: dict[int, str]) -> bool:
        known = self._known if self._known.names else Directory(posts.values())
        rows = [[row.cells[c] for c in posts] for row in self._frame.rows]
        has_gaps = 2 * sum("" in trimmed(cells) for cells in rows) > len(rows)
        return not has_gaps and all(known.find(cell) for cells in rows for cell in cells if cell)

    def _numbered(self) -> dict[int, int]:
        """The run that is likeliest to have the choices."""

        def fit(run: dict[int, int]) -> tuple[int, int]:
            return len(self._of_names & run.keys()), len(run)

        return max(self._runs(), key=fit, default={})

    def _runs(self) -> list[dict[int, int]]:
        """The columns of each run of titles such as `Project 1, Project 2` or `0, 1, 2`."""
        runs: dict[str, dict[int, int]] = defaultdict(dict)
        for c in self._free:
            if found := titles.number_of(self._titles[c]):
                runs[found[0]][c] = found[1]
        return [run for run in runs.values() if len(run) > 1 and _counts_up([*run.values()])]

    def _one_for_each(self, rivals: dict[int, list[int]]) -> dict[int, int]:
        """The rank of each column that has choices. Of several for a rank, the cells must agree."""
        frame, kept = self._frame, {rank: self._best_of(same) for rank, same in rivals.items()}
        for columns in kept.values():
            for row in frame.rows if len({self._titles[c] for c in columns}) > 1 else ():
                cells = [row.cells[c] for c in columns if not is_blank(row.cells[c])]
                if len({self._known.guess(cell) or cell for cell in cells}) > 1:
                    questions = [
                        [same[i] for same in kept.values() if i < len(same)]
                        for i in range(len(columns))
                    ]
                    raise self._several_questions(questions, row.line)
        return {c: rank for rank, columns in kept.items() for c in columns}

    def _best_of(self, columns: list[int]) -> list[int]:
        """Without those that only say more about a choice, as `Choice 1 supervisor` does."""
        if named := [c for c in columns if c in self._of_names]:
            return named
        words = {c: {*titles.phrase(self._titles[c]).split()} for c in columns}
        first, *others = [c for c in columns if not any(x < words[c] for x in words.values())]
        own = self._frame.columns[first]
        for c in [c for c in others if self._titles[c] != self._titles[first]]:
            if "" not in own and len({*zip(own, self._frame.columns[c], strict=True)}) == len(
                {*own}
            ):
                self._pass_over(c, f"follows from {self._titles[first]!r}")
                others.remove(c)
        return [first, *others]

    def _several_questions(self, questions: list[list[int]], line: int) -> InputError:
        frame, names = self._frame, Identity(self._frame, [*chain(*questions)]).names
        options = "; ".join(
            f"--columns {frame.option(names, *([c] for c in columns))} reads "
            f"{self._titles[columns[0]]!r}"
            for columns in questions[:_MOST_OPTIONS]
        )
        return frame.error(f"it has several ranked questions: {options}", line)

    def _post_in(self, title: str) -> str | None:
        subjects = titles.subjects(title)
        found = [*filter(self._known.find, subjects), *filter(self._known.guess, subjects[::-1])]
        return next(iter(found), None)

    def _may_be_post(self, c: int) -> bool:
        title, is_other = self._titles[c], c > 0 and self._frame.kinds[c] is Kind.OTHER
        return title.endswith("]") or (
            is_other and not _ABOUT_THE_PERSON.fullmatch(titles.phrase(title))
        )

    def _pass_over(self, c: int, why: str) -> None:
        self._frame.warn(f"the column {self._frame.label(c)!r} {why}, so it is passed over")


def _question(title: str) -> str:
    """What stands before the brackets in `Rank these [North]`, with the first of them."""
    return title[: title.find("[") + 1] if title.endswith("]") else ""


def _counts_up(numbers: list[int]) -> bool:
    return numbers[0] <= 1 and numbers == [*range(numbers[0], numbers[0] + len(numbers))]
