"""The words by which files call the sides of a market, and the parts of someone's record."""

import re

_RESIDENT_WORDS = (
    "resident|student|applicant|candidate|doctor|intern|pupil|worker|employee|mentee|trainee|child"
    "|camper|learner|attendee"
)
_HOSPITAL_WORDS = (
    "hospital|school|college|university|program|programme|project|firm|company|employer|job|post"
    "|position|course|department|lab|team|mentor|host|clinic|placement|internship"
)
_EITHER_SIDE = (
    "man|woman|boy|girl|guy|gal|male|female|suitor|reviewer|proposer|receiver|acceptor|accepter"
    "|proposee|responder|bride|groom|husband|teacher|tutor|professor|advisor|buyer|seller|patient"
)
_SIDE = re.compile(f"{_RESIDENT_WORDS}|{_HOSPITAL_WORDS}|{_EITHER_SIDE}")
_IRREGULAR = {"men": "man", "women": "woman", "children": "child"}
_LIST = r"pref(s|ers|erences?|erred)?|rank(s|ed|ings?)|choices?|priorit(y|ies)|wish(es|list)|lists?"
_FILLER = re.compile(rf"{_LIST}|order(ing)?|of|the|for|over|and|with|s|side|capacit(y|ies)")
_PREFERENCES = re.compile(rf"(\w+ )?({_LIST}|rank order)( \w+)?|rol|order(ing)?")
_CAPACITY = re.compile(
    r"capacit|quota|\b(caps?|places|seats|slots|spots|posts|positions|openings|vacancies)$"
    r"|^(size|limits?|max|maximum|upper bound)$|^max (size|residents|students|applicants)$"
)
_LOWER_BOUND = re.compile(r"\b(lower|min|minimum)")
_REMARK = re.compile(
    rf"((first|last|full|display|{_RESIDENT_WORDS}|hospital|school) )?(name|id|label)"
    r"|title|description|comments?|notes?|e ?mail|phone|address|url|author"
    r"|source|date|timestamp|version|schema|meta(data)?|seed|n|"
)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\W_A-Za-z]+")
_LONGEST = 100


def words(key: object) -> list[str]:
    """`hospitalPrefs`, `hospital_prefs` and `Hospital prefs` have the same words."""
    return [word.lower() for word in _WORD.findall(str(key)[:_LONGEST])]


def is_side_word(text: object) -> bool:
    """Whether the text is one word for a side, such as `Hospital` or `Hospitals`."""
    return len(found := words(text)) == 1 and bool(_SIDE.fullmatch(_singular(found[0])))


def is_title(text: object) -> bool:
    """True of `Hospitals` or `Men's preferences`, but not of `Hospital`, which may be a name."""
    found = words(str(text).partition("(")[0])
    rest = [word for word in found if not _FILLER.fullmatch(word)]
    if any(word.startswith(("preference", "prefs", "ranking")) for word in found):
        return len(rest) <= 1 or all(map(is_side_word, rest))
    if len(rest) != 1 or not is_side_word(rest[0]):
        return False
    return rest[0] != _singular(rest[0]) or found not in (rest, [*rest, "s"])


def role_of(title: object) -> int:
    """1 for a title of the residents' side, -1 for the hospitals', and 0 if it is unclear."""
    for word in map(_singular, words(title)):
        if role := (word in _RESIDENT_WORDS.split("|")) - (word in _HOSPITAL_WORDS.split("|")):
            return role
    return 0


def is_preferences(key: object) -> bool:
    return bool(_PREFERENCES.fullmatch(" ".join(words(key))))


def is_capacity(key: object) -> bool:
    phrase = " ".join(words(key))
    return bool(_CAPACITY.search(phrase)) and not _LOWER_BOUND.search(phrase)


def is_name(key: object) -> bool:
    """Whether a record may hold its owner's name under this key."""
    return words(key)[-1:] in (["name"], ["id"], ["label"], ["key"]) or is_side_word(key)


def is_remark(key: object) -> bool:
    """Whether the key is metadata, such as `email`, that cannot affect a matching."""
    return bool(_REMARK.fullmatch(" ".join(words(key))))


def _singular(word: str) -> str:
    return _IRREGULAR.get(word) or re.sub("ies$", "y", word).removesuffix("s")
