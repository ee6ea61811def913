"""The words that people put above the columns of a graph, and what they say of a column."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from cnfkit.tables.cells import words_of

_VERTEX = r"(?:node|vertex|id|name|label|index|idx|key|no)s?"
_TWINS = [
    ("from source src origin start tail", "to target dst dest destination end head tgt trg sink"),
    ("1", "2"),
    ("0", "1"),
    ("a", "b"),
    ("u", "v"),
    ("i", "j"),
    ("x", "y"),
    ("first", "second"),
    ("left", "right"),
    ("home", "away"),
    ("row", "col column"),
    ("parent", "child"),
    ("sender", "receiver recipient"),
    ("follower", "followee followed"),
    ("citing", "cited"),
    ("winner", "loser"),
    ("subject", "object"),
    ("caller ego bait init", "callee alter prey term"),
    ("von origen origem", "nach destino cible"),
]
_WEIGHTS = (
    "weight wt cost distance dist length km miles score value count capacity strength "
    "frequency freq similarity correlation probability duration rating degree age size "
    "population price height latitude longitude lat lon"
)
_TIMES = "time timestamp date datetime year month day"
_INDEXES = re.compile(r"|unnamed [0-9]+|(edge |link |row |line )?(id|index|idx|no|nr|num|number)")
_LISTS = re.compile(
    r"(neighbou?r|adjacen|conflict|clash|border|friend|connect)(|e?s|t|cy|ing|ed|ions)"
)
_OWNERS = re.compile(r"\b(student|candidate|pupil|person|name|id|group|roll|matric|user)")
MEMBERS = ("exam", "course", "module", "subject", "class", "paper", "unit")
_VERTEX_TITLES = [{word} for word in ("node", "vertex", "exam", "course", "module", "paper")]
_THINGS = (
    "node vertex edge name id label source target from to neighbour neighbor friend conflict clash "
    "student teacher class course exam subject module lecturer room person user item city town "
    "country state region team actor movie author paper gene protein worker job task project "
    "employee manager applicant"
)


def twins(titles: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The pairs of columns whose titles name the two ends of an edge, the surest first.

    Such titles differ in one word, as `home team` and `away team` do, or `exam1` and `exam2`.
    """
    words = [_bare(title) if re.search("[a-zA-Z]", title) else [] for title in titles[:50]]
    for firsts, seconds in _TWINS:
        for pair in combinations(range(len(words)), 2):
            for i, j in pair, pair[::-1]:
                differing = [(u, v) for u, v in zip(words[i], words[j], strict=False) if u != v]
                if len(words[i]) == len(words[j]) and len(differing) == 1:
                    ((u, v),) = differing
                    if u in firsts.split() and v in seconds.split():
                        yield i, j


def resemble(first: str, second: str, names: Sequence[str]) -> bool:
    """Whether twin titles are only two more names, as `Room A` and `Room B` are beside `Room C`."""
    if len(first) == len(second) == 1:
        return any(len(name) == 1 for name in names)
    words = words_of(first)
    stem = set(words).intersection(words_of(second))
    others = map(words_of, names)
    return bool(stem) and any(len(other) == len(words) and stem <= set(other) for other in others)


def _bare(title: str) -> list[str]:
    text = re.sub(rf"^(from|to|source|target|src|dst)(?={_VERTEX})", r"\1 ", title, flags=re.I)
    words = words_of(text)
    return [word for word in words if not re.fullmatch(_VERTEX, word)] or words


def says(words: re.Pattern[str], title: str) -> bool:
    """Search the title's words, in lower case and with spaces between."""
    return bool(words.search(" ".join(words_of(title))))


def is_vertex(title: str) -> bool:
    """Whether it is a title such as `node` or `exam code`, of a column of vertices."""
    words = set(words_of(title))
    return words == {"id"} or words - {"id", "name", "code"} in _VERTEX_TITLES


def is_weight(title: str) -> bool:
    return not set(words_of(title)).isdisjoint(_WEIGHTS.split())


def is_time(title: str) -> bool:
    return not set(words_of(title)).isdisjoint(_TIMES.split())


def is_index(title: str) -> bool:
    return bool(_INDEXES.fullmatch(" ".join(words_of(title))))


def is_list(title: str) -> bool:
    """Whether it is a title such as `neighbours`."""
    words = words_of(title)
    return any(map(_LISTS.fullmatch, words)) and {"number", "count", "num"}.isdisjoint(words)


def is_owner(title: str) -> bool:
    """Whether it is a title such as `student`, of the column that names a group."""
    return is_index(title) or says(_OWNERS, title)


def is_common(title: str) -> bool:
    """Whether it is a word such as `Teacher`, which is a title far more often than a name."""
    words = words_of(title)
    known = {*_THINGS.split(), *_WEIGHTS.split(), "vertices", "with", "of", "code"}
    return bool(words) and all(
        {word, word.removesuffix("s"), word.removesuffix("es")} & known for word in words
    )
