"""What a cell of preferences may hold: no choice, a rank, a capacity or a time."""

import re
from collections.abc import Sequence
from functools import lru_cache

from cnfkit.problems.stable_matching.read.entries import capacity_of
from cnfkit.tables.cells import folded, is_missing

UNLIMITED = 999_999_999
ORDINALS = {
    word: rank
    for words in (
        "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth",
        "one two three four five six seven eight nine ten",
        "top",
        "premier deuxième troisième quatrième cinquième",
        "primera segunda tercera cuarta quinta",
        "erste zweite dritte vierte fünfte",
        "erst zweit dritt viert fünft",
    )
    for rank, word in enumerate(words.split(), 1)
}
_NO_CHOICE = re.compile(
    r"[_./?]+|n/?a|nil|\(?(blank|empty|none)\)?|no (\w+ )?(choice|preference|answer|response)"
    r"|not (applicable|ranked|selected|interested)|unranked|-* ?(please )?select( one)?[-. ]*"
)
_RANK = re.compile(
    r"(?:(?:choice|rank|preference|pref|priority|option) ?)?#?"
    r"(\d{1,9}(?:[.,]\d+)?(?:e\+0\d)?|[^\W\d]+?)"
    r"(?:(?<=\d)(?:st|nd|rd|th|\.))?(?: (?:choice|preference|pick|option))?"
    r"(?: ?\(.*\)| - (?:most|least|highest|lowest|top|best|worst)\b.*)?"
)
_TIME = re.compile(
    r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})"
    r"(?:[ t,]+(\d\d?)[:.](\d\d)(?:[:.](\d\d(?:\.\d+)?))? ?(?:([ap])\.?m\b)?)?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DAY = r"(\d\d?)(?:st|nd|rd|th|\.)?"
_WORDED_DATE = re.compile(
    rf"(?:[a-z]+,? )??(?:{_DAY}[ -])?({'|'.join(_MONTHS)})[a-z]*\.?"
    rf"(?: {_DAY})?,?[ -](\d{{4}})(?: at)?"
)
Moment = tuple[float, ...]


def is_blank(cell: str) -> bool:
    return is_missing(cell) or bool(_NO_CHOICE.fullmatch(folded(cell)))


@lru_cache(1 << 12)
def rank_in(cell: str) -> float | None:
    """The number in `2`, `2nd`, `Second choice` or `1 (best)`."""
    if not (found := _RANK.fullmatch(folded(cell)[:100])):
        return None
    return float(found[1].replace(",", ".")) if found[1][0].isdigit() else ORDINALS.get(found[1])


def capacity_in(cell: str, name: str, source: str, line: int) -> int | None:
    """None for an empty cell."""
    if folded(cell) in ("unlimited", "no limit", "inf", "infinite", "\N{INFINITY}"):
        return UNLIMITED
    number = re.sub(r",0+$| (place|seat|student|spot|slot)s?$", "", folded(cell))
    if re.fullmatch(r"\d(\.\d+)?e\+0\d", number):
        number = str(float(number))
    return capacity_of(number, name, source, line) if cell else None


def moments(cells: Sequence[str]) -> list[list[Moment]]:
    """Each way to read all the cells as times, in a form that sorts. `1/5/2026` has two."""
    found = [match for cell in cells if (match := _TIME.match(_with_numeric_date(folded(cell))))]
    if len(found) < len(cells):
        return []
    readings = [[_moment(match, day_first) for match in found] for day_first in (False, True)]
    return [reading for reading in readings if all(moment[1] <= 12 for moment in reading)]


def _with_numeric_date(text: str) -> str:
    """`jan 5, 2026` and `5 january 2026` become `2026-1-5`. A time of day alone gets a date."""
    if (date := _WORDED_DATE.match(text)) and (day := date[1] or date[3]):
        return f"{date[4]}-{_MONTHS.index(date[2]) + 1}-{day}{text[date.end() :]}"
    return f"0000-1-1 {text}" if re.match(r"\d\d?:\d\d", text) else text


def _moment(match: re.Match[str], day_first: bool) -> Moment:
    a, b, c, hour, minute, second = (float(part or 0) for part in match.groups()[:6])
    date = (a, b, c) if len(match[1]) == 4 else (c, b, a) if day_first else (c, a, b)
    return (*date, hour % 12 + 12 * (match[7] == "p") if match[7] else hour, minute, second)
