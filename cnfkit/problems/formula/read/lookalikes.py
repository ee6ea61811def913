"""Warnings of names such as `AB` or `pvq`, which other notations read as `A & B` or `p | q`."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping

from cnfkit.problems.formula.read.spellings import RESERVED, WORDS

_CALLED = "|".join(word for word in WORDS if len(word) > 1)
_LETTER = "[A-Za-z][0-9]*'*"
# Names such as `x12` and `Dragon.Ben` are the commonest, and are ruled out first to save time.
_ORDINARY = r"[a-z][0-9_]+$|[A-Za-z][a-uw-z][a-zA-Z0-9_.]*(?<!\.)$"
_SHAPE = re.compile(
    rf"(?!{_ORDINARY})(?:"
    r"(?P<constant>[TF])|(?P<letter_v>[p-s](?:[vV][p-s])+|[A-Z](?:v[A-Z])+)"
    r"|(?P<capitals>(?:[A-Z][0-9]*){2,})"
    rf"|(?P<product>(?:[A-Z][0-9]*'*){{2,}}|{_LETTER}(?:(?:\.|(?<=')){_LETTER})+)"
    rf"|(?P<call>(?:{_CALLED})\[.*)|(?P<stop>.*\.)|(?P<prime>.*')|(?P<accent>[^\0-\x7f][0-9_]*)"
    ")"
)
_ADVICE = {
    "constant": "for a constant, write true or false",
    "letter_v": "for 'or', write |",
    "capitals": "for 'and', write &",
    "product": "for 'and', write &",
    "call": "to apply an operator, write round brackets",
    "stop": "if the full stop ends a sentence, leave it out",
    "prime": "for a negation, write ~ in front",
    "accent": "for a negation, write ~ in front",
}


def lookalikes(variables: Mapping[str, int], names: Collection[str]) -> Iterator[tuple[str, int]]:
    """A warning and its line for the first name of each kind.

    `variables` has the line of each variable as it was spelt, so quotes rule out a warning.
    """
    unsaid = set(_ADVICE.values())
    for match in filter(None, map(_SHAPE.fullmatch, variables)):
        name, shape = match[0], str(match.lastgroup)
        if _ADVICE[shape] in unsaid and _is_suspect(name, shape, names):
            unsaid.remove(_ADVICE[shape])
            fact = f"{name[:40]!r} is read as a variable of its own"
            advice = f"{_ADVICE[shape]}, or else put the name in double quotes"
            yield f"{fact}; {advice}", variables[name]


def _is_suspect(name: str, shape: str, names: Collection[str]) -> bool:
    """Whether the formula's other names suggest that this one was meant as an expression."""
    match shape:
        case "constant":
            others = [other for other in names if other not in ("T", "F")]
            return bool(others) and not any(re.fullmatch("[A-Z]", other) for other in others)
        case "capitals" | "product":
            known = [factor in names for factor in re.findall("[A-Za-z][0-9]*", name)]
            return all(known) if shape == "capitals" else any(known) or name[:-1] in names
        case "stop" | "prime":
            stem = name.rstrip(".'")
            return name[:-1] in names or stem in names or stem in RESERVED
        case "accent":
            plain = unicodedata.normalize("NFD", name).replace("\N{COMBINING MACRON}", "")
            return plain != name and plain in names
    return True
