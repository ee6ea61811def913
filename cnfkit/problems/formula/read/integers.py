"""Domains, and what an index may hold: a range, or an integer that picks a variable."""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import product

from cnfkit.modelling.domain import Domain
from cnfkit.modelling.sentence import Sentence
from cnfkit.problems.formula.read.tokens import Tokens
from cnfkit.support.errors import InputError
from cnfkit.text.scanning import END, Token

_MOST_CELLS = 1_000_000
_PART = r"(-?[0-9][0-9_]{0,999})(?:\.\.(-?[0-9][0-9_]{0,999}))?"
_RANGE = re.compile(r"(?<=[\[,])(-?[0-9]{1,18})\.\.(-?[0-9]{1,18})(?=[\],])")
_MAYBE_DIVISION = re.compile(r'(?:(?!//)[^"#%]|"[^"]*")*?[\w)\]"]\s*(%|//)\s*-?(\(|[\w.,\[\]]+)')
_WORD = re.compile(r"(?<![\w.])[^\W\d]\w*")


def read_domain(tokens: Tokens) -> Domain:
    """`0..9` or `{1, 3, 5..7}`, to the end of the line."""
    first, text = tokens.peek(), ""
    while tokens.peek().kind != END:
        text += " " * text[-1:].isdigit() * (tokens.peek().text[0].isdigit()) + tokens.take().text
    text = text.replace("\\", "")
    if not re.fullmatch(rf"{_PART}|\{{{_PART}(?:,{_PART})*\}}", text) or "__" in text:
        raise first.error("write the values as in 0..9 or {1, 3, 5}, and no more", tokens.source)
    ends = ([int(end.rstrip("_")) for end in part if end] for part in re.findall(_PART, text))
    if not (domain := Domain.union((part[0], part[-1]) for part in ends)):
        raise first.error("this range is empty", tokens.source)
    return domain


def has_range(name: Token) -> bool:
    return ".." in name.text and name.text[0] != '"' and bool(_RANGE.search(name.text))


def spelt_out(name: Token, source: str) -> Iterator[Token]:
    """`x[1..2]` stands for `x[1]` and `x[2]`. Any other name stands for itself."""
    parts = _RANGE.split(name.text) if has_range(name) else [name.text]
    ranges = [range(int(a), int(b) + 1) for a, b in zip(parts[1::3], parts[2::3], strict=True)]
    if not 0 < math.prod(map(len, ranges)) <= _MOST_CELLS:
        raise name.error(f"{name} must stand for 1 to {_MOST_CELLS:,} names", source)
    template = "{}".join(parts[::3]) if ranges else None
    for indices in product(*ranges):
        yield name._replace(text=template.format(*indices)) if template else name


def index_words(name: str) -> Iterator[re.Match[str]]:
    """The words within the brackets of a name that has no quotes."""
    start = name.find("[")
    return _WORD.finditer(name, start) if start > 0 and name[0] != '"' else iter(())


def check_names(
    sentence: Sentence, lines: Mapping[str, int], integers: Collection[str], source: str
) -> None:
    """Refuse a Boolean whose name shows that something else was meant. `lines` has each."""
    quantified = {sentence.names[v] for _, block in sentence.prefix for v in block}
    stems = {name.partition("[")[0].casefold(): name for name in integers}
    for name, line in lines.items():
        stem, _, index = name.partition("[")
        for word in (match[0] for match in index_words(name)) if quantified or integers else ():
            if word in quantified or word in integers:
                fact = f"{name!r} would be one variable, whatever {word} is"
                remedy = "forall and exists bind Booleans, so write a line for each index"
                if word in integers:
                    remedy = f"declare {word} before this line"
                raise InputError(f"{fact}; {remedy}, or loop in 'cnfkit model'", source, line)
        if name[0] != '"' and ".." in index:
            raise InputError(
                f"a range needs two numbers, as in x[1..4], not {name!r}", source, line
            )
        if like := stems.get(stem.casefold()):
            fact = f"{name!r} is not declared, though {like!r} is"
            remedy = "a whole array is written like x[1..9], and a Boolean of this name in quotes"
            raise InputError(f"{fact}; {remedy}", source, line)


def check_comments(lines: Sequence[str], integers: Collection[str], source: str) -> None:
    """Refuse `x % 2` and `x // y`, which begin comments."""
    for number, line in enumerate(lines if integers else (), 1):
        found = _MAYBE_DIVISION.match(line)
        if found and (found[2][0] in "0123456789(" or found[2] in integers):
            remedy = "write mod(a, b) or div(a, b), or begin the comment with #"
            raise InputError(f"{found[1]} begins a comment here; {remedy}", source, number)
