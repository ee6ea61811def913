"""Ways of writing a graph that are tables in all but their punctuation.

(1, 2)        a -> b        a: b, c        | a | b |        a b {'weight': 2}
"""

import re
from collections.abc import Callable
from functools import partial
from math import isfinite

from cnfkit.graphs.attributes import as_weight
from cnfkit.tables import delimited
from cnfkit.tables.delimited import Splitter
from cnfkit.tables.table import trimmed

# What a table in one of these notations has as its `separator`.
COLON = ":"
ARROW = "->"
BRACKETS = "()"
NOTATIONS = (COLON, ARROW, BRACKETS)

_BRACKETED = re.compile(r"[(\[{]{1,2}([^()\[\]{}]*)[)\]}]{1,2} ?[,;]?")
_PYTHON_STRING = re.compile(r"""("[^"]*")|(?<![\w])'([^']*)'(?![\w])""")
_RULE = re.compile(r"[-+=:|\s]+")
_ATTRIBUTES = re.compile(r"""[\s,;]\{(?:\}$|['"])""")
_WEIGHT = re.compile(r"""['"]weight['"]: *(?:np\.\w{1,9}\()?['"]?([^\s,'")}]{1,40})""")
_COLON = re.compile(r'("[^"]*" *|[^",;|:\t]{1,200})' + r"\t?:(?!//)([^:]*)")
_HEAD = r'("[^"]*" *|[^",;|\t]{1,200}?)'
_ARROW = re.compile(_HEAD + r"\t?(?:<?-{1,2}>|<?=>|--|[→↔]|(?<=\s)[-\u2013\u2014=](?=\s))(.*)")
_ANOTHER_ARROW = re.compile(r"->|--|→|\s-\s")
_PREFIX = re.compile(r"(node|vertex) (?=\S)", re.IGNORECASE)
_LINK = re.compile(r" ?-> ?")
_HYPHENATED = re.compile(r"\s*(\w+)-(\w+)(?:[\s,;:=]+([0-9.]+))?[,;]?\s*")


def splitter_for(lines: list[str]) -> Splitter:
    """The notation that most of these lines are in. A line in no notation is an aside."""
    lines = [_without_attributes(line[:10_000].strip(" "))[0] for line in lines]

    several = [line for line in lines if not re.fullmatch(r"\w*", line)]

    def most(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(line)) for line in several) > len(several)

    if most(lambda line: line.startswith("|") and line.endswith("|")):
        return Splitter("|", _between_bars)
    if most(_BRACKETED.fullmatch):
        plain = delimited.splitter_for([_unbracketed(line) for line in several])
        return Splitter(BRACKETS, partial(_in_brackets, plain.split))
    for separator, pattern in (ARROW, _ARROW), (COLON, _COLON):
        if most(pattern.fullmatch) and (split := _headed(pattern, lines)):
            return Splitter(separator, split)
    if most(_HYPHENATED.fullmatch) and _hyphens_join(lines):
        return Splitter(ARROW, _at_hyphen)
    plain = delimited.splitter_for(lines)
    return Splitter(plain.separator, partial(_with_attributes, plain.split), plain.plain)


def _aside(line: str) -> list[str]:
    """A line that is not in its file's notation. One word is a name, and more get no first cell."""
    text = line.strip(" \t[]{},;")
    return trimmed([text] if re.fullmatch(r"\w*", text) else ["", text])


def _in_brackets(split: Callable[[str], list[str]], line: str) -> list[str]:
    return split(_unbracketed(line)) if _BRACKETED.fullmatch(line.strip()) else _aside(line)


def _between_bars(line: str) -> list[str]:
    return [] if _RULE.fullmatch(line) else trimmed(line.strip().strip("|").split("|"))


def _unbracketed(line: str) -> str:
    inner = _BRACKETED.fullmatch(line.strip())
    if not inner:
        return line.strip("[] ")
    return _PYTHON_STRING.sub(lambda text: text[1] or f'"{text[2]}"', inner[1])


def _headed(pattern: re.Pattern[str], lines: list[str]) -> Callable[[str], list[str]] | None:
    """How to split lines such as `a: b, c`. None if the mark is only a part of the names."""
    matches = [match for line in lines if (match := pattern.fullmatch(line))]
    if pattern is _ARROW and any(_ANOTHER_ARROW.search(match[2]) for match in matches):
        return None
    prefixed = all(_PREFIX.match(match[1]) for match in matches)
    prefixed &= not any(_PREFIX.match(match[2].strip(" [({")) for match in matches)

    def head_of(match: re.Match[str]) -> str:
        return _PREFIX.sub("", match[1], count=1).strip() if prefixed else match[1].strip()

    def tail_of(match: re.Match[str]) -> str:
        tail = match[2].rstrip(",; \t")
        return _LINK.sub(", ", tail) if pattern is _COLON else tail

    heads, tails = [*map(head_of, matches)], [*map(tail_of, matches)]
    inner = delimited.splitter_for([tail for tail in tails if re.search("[,;]", tail)] or [""])
    # In `uid:1 5` and `CS101 - Logic,Ann`, nothing after the mark is a head.
    listed = {name.strip() for tail in tails for name in re.split("[,;]", tail)}
    tight = pattern is _COLON and not any(tail[:1].isspace() or not tail for tail in tails)
    dashed = inner.separator != " " and all(" - " in match[0] for match in matches)
    if listed.isdisjoint(heads) and (dashed or (tight and len(set(heads)) < len(heads))):
        return None
    if inner.separator == " " and any(" " in h for h in heads if not h.startswith('"')):
        inner = delimited.splitter_for([","])

    def split(line: str) -> list[str]:
        match = pattern.fullmatch(line.strip())
        if not match:
            return _aside(line)
        tail = inner.split(_unbracketed(tail_of(match)))
        return [head_of(match).strip("\"'"), *filter(None, tail)]

    return split


def _hyphens_join(lines: list[str]) -> bool:
    """Whether `a-b` is an edge here, and not a name: then some name is on both sides."""
    pairs = [match.group(1, 2) for line in lines if (match := _HYPHENATED.fullmatch(line))]
    return not {u for u, _ in pairs}.isdisjoint(v for _, v in pairs)


def _at_hyphen(line: str) -> list[str]:
    match = _HYPHENATED.fullmatch(line)
    return trimmed(match.groups("")) if match else _aside(line)


def _without_attributes(line: str) -> tuple[str, str]:
    """networkx ends each edge with a dictionary."""
    found = _ATTRIBUTES.search(line) if line.rstrip().endswith("}") else None
    return (line[: found.start()], line[found.start() :]) if found else (line, "")


def _with_attributes(split: Callable[[str], list[str]], line: str) -> list[str]:
    if "{" not in line:
        return split(line)
    edge, attributes = _without_attributes(line.rstrip())
    stated = _WEIGHT.search(attributes)
    weight = as_weight(stated[1]) if stated else 1.0
    # The cell must look like a number in any case, and this one is infinite.
    return split(edge) + [repr(weight) if isfinite(weight) else "1e999"] * bool(attributes)
