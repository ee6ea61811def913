"""What the title of a column says of it."""

import re
from enum import Enum, auto
from functools import lru_cache

from cnfkit.problems.stable_matching.read import vocabulary
from cnfkit.problems.stable_matching.read.tables.cells import ORDINALS
from cnfkit.tables.cells import words_of


class Kind(Enum):
    NAME = auto()
    GIVEN_NAME = auto()
    SURNAME = auto()
    SIDE = auto()  # Such as `Student` or `Course`.
    ID = auto()
    EMAIL = auto()
    TIME = auto()
    CAPACITY = auto()
    MINIMUM = auto()
    SUPERVISOR = auto()
    QUOTA = auto()  # The supervisor's capacity.
    NOTE = auto()
    OTHER = auto()


# A row with one of these is a row of titles. The other kinds could be the name of a person or post.
TELLING = (Kind.NAME, Kind.GIVEN_NAME, Kind.SURNAME, Kind.SIDE, Kind.ID, Kind.EMAIL, Kind.TIME)
_CHOICE = re.compile(
    r"choices?|pref(erence|erred)?s?|rank(ed|ing)?|options?|pick|priority|wish|selection"
    r"|choix|v(œ|oe)u|opci[oó]n|opção|preferencia|scelta|keuze|wahl|wunsch|priorität"
)
_SUPERVISOR = r"\b(supervisor|lecturer|advis[eo]r|professor|staff|tutor|teacher|faculty)s?\b"
_CAPACITY = (
    r"\b(max|maximum|limit|spaces|intake|load|workload|size|available|openings|places|seats|slots"
    r"|spots|plätze|kapazität|capacité|capacidad|plazas|cupos?|vagas)\b"
    r"|^(number|num|no|n) (of )?(student|resident|pupil|participant)s"
)
_FILLER = re.compile(
    r"\b(what|is|are|your|please|enter|type|the|of|s|full|complete|legal|q|university)\b|\b\d+\b"
)
_KINDS = {
    Kind.TIME: r"time ?stamp|^((start|completion|submission|end|recorded|last modified) )?"
    r"(time|date)$|^(date |time )?submitted( at| on)?$|^(zeitstempel|horodateur|marca temporal)$",
    Kind.NOTE: r"\b(why|reasons?|explain|justif\w+|motivation|comments?|notes?|remarks?"
    r"|description|phone|ip)\b",
    Kind.EMAIL: r"\b(e ?)?mail\b|^user ?name$",
    Kind.OTHER: r"^(min|max)(imum)? (age|grade|year|level|c?gpa|marks?|score)$",
    Kind.MINIMUM: r"\b(min|minimum|lower)\b",
}
_PERSONAL = {
    Kind.NAME: r"names?|who|person|participant|(first (name )?(and )?last|last (name )?first) name"
    r"|name (and )?surname|nom|nombre|nome|naam|title|topic",
    Kind.GIVEN_NAME: r"(recipient )?(first|given|fore) ?names?|vorname|prénom",
    Kind.SURNAME: r"(recipient )?(last|family|sur) ?name|nachname|apellidos?",
    Kind.ID: r"(\w+ )?(id|code)( number| no)?|number|no|[snu]id|netid|login|ref(erence)?"
    r"|(matric\w*|roll|reg\w*|exam)( number| no)?",
}


def phrase(title: str) -> str:
    """In lower-case words, with `choice2` and `firstName` taken apart."""
    return " ".join(words_of(title))


@lru_cache(1 << 12)
def kind_of(title: str) -> Kind:
    text = phrase(title)
    for kind, pattern in _KINDS.items():
        if re.search(pattern, text):
            return kind
    bare = phrase(re.sub(r"\([^()]*\)", "", title[:400]))
    is_side = vocabulary.is_side_word
    counts = vocabulary.is_capacity(bare) or re.search(_CAPACITY, bare)
    if re.search(_SUPERVISOR, bare) and not re.search(r"\d|\[", title):
        return Kind.QUOTA if counts else Kind.SUPERVISOR
    if counts and "[" not in title and not any(map(_CHOICE.fullmatch, bare.split())):
        return Kind.CAPACITY
    rest = " ".join(word for word in _FILLER.sub("", bare).split() if not is_side(word))
    for kind, pattern in _PERSONAL.items():
        if re.fullmatch(pattern, rest):
            return kind
    return Kind.SIDE if is_side(bare) else Kind.OTHER


def is_about_choices(title: str) -> bool:
    return any(map(_CHOICE.fullmatch, phrase(title).split()))


@lru_cache(1 << 12)
def rank_of(title: str) -> int | None:
    """The 2 of `2nd choice`, `Preference B` or `Rank your top 5 [Second]`."""
    last = subjects(title)[-1]
    text = re.sub(r"(erst|zweit|dritt|viert|fünft)(?=wunsch|wahl)", r"\1 ", phrase(title))
    if last != title and (inner := rank_of(last)) is not None:
        return inner
    if re.search(r"\[.*\]$", title[-400:]) or kind_of(title) is Kind.NOTE:
        return None
    words = re.sub(r"(?<=\d) (st|nd|rd|th|er|e|ème|a)\b", "", text).split()
    if len(words) == 1 and not title.isdigit():
        return _number(words[0]) if words[0] != "top" else None
    # The number stands beside the word, or else one word away, as in `first project choice`.
    for at in (at for at, word in enumerate(words) if _CHOICE.fullmatch(word)):
        for near in at - 1, at + 1, at - 2, at + 2:
            counts_them = words[at].endswith("s") or "top" in words[max(near - 1, 0) : near]
            if 0 <= near < len(words) and not counts_them:
                if near == at + 1 == len(words) - 1 and re.fullmatch("[a-j]", words[near]):
                    return ord(words[near]) - ord("a") + 1
                if (rank := _number(words[near])) is not None:
                    return rank
    return None


def number_of(title: str) -> tuple[str, int] | None:
    """A title such as `Project 2` or `2`, as what stands before its number, and the number."""
    found = re.fullmatch(r"(?:(.*) )?(\d{1,6})", phrase(title))
    return (found[1] or "", int(found[2])) if found and not title.endswith("]") else None


def subjects(title: str) -> list[str]:
    """The title, and then what may follow a form's question in it, as in `Rank these [North]`."""
    if title.endswith("]") and "[" in title:
        return [title, title[title.index("[") + 1 : -1], title[title.rindex("[") + 1 : -1]]
    tails = [title[mark.end() :] for mark in re.finditer(r" - |: |>> |->", title[:400])]
    return [title, *filter(None, tails)]


def _number(word: str) -> int | None:
    return int(word) if word.isdecimal() and len(word) < 7 else ORDINALS.get(word)
