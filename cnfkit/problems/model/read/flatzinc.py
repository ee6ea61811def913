"""The syntax of FlatZinc, as in the specification of MiniZinc 2.

    var 1..8: q :: output_var;
    array [1..2] of int: weights = [1, -1];
    constraint int_lin_le(weights, [q, r], 3);
    solve minimize q;

Annotations are passed over, except those that say what to show and what defines a variable.
"""

import math
import re
from collections.abc import Mapping
from typing import Any

from cnfkit.modelling.domain import BOOLEAN, UNBOUNDED, Domain
from cnfkit.modelling.sentence import Sentence
from cnfkit.problems.model.read.translation import Translation
from cnfkit.support.errors import InputError

_MOST_AXES = 9
_MOST_ROWS = 100_000  # Of an array with no cells.
_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*"?|%.*')
_CONSTRAINT = re.compile(r"constraint (\w+) ?\(([^()]*)\) ?(::.*)?")
_DECLARATION = re.compile(
    r"(?:array ?\[([^]]*)\] ?of )?(var\b ?)?(set of ?)?([^:]+)"
    r": ?([A-Za-z_]\w*) ?(::[^=]*)?(?:=(.*))?"
)
_SOLVE = re.compile(r"solve\b ?(?:::.*)?\b(?:satisfy|(minimize|maximize) ([-\w]+))")
_LISTED = re.compile(r"\[[^][]*\]|\{[^{}]*\}|[^,]+")
_TWO_WORDS = re.compile(r"\w \w")
_INTEGER = re.compile(r"[-+]?(?:[0-9]{1,20}|0x[0-9a-fA-F]{1,16}|0o[0-7]{1,22})")
_FLOAT = re.compile(r"\bfloat\b|(?<![\w.])[0-9]+(?:\.[0-9]|[eE][-+]?[0-9])")
_SHOWN_ARRAY = re.compile(r"\boutput_array ?\( ?(\[[^][]*\])")
_DEFINES = re.compile(r"\bdefines_var ?\( ?(\w+)")


def parse_flatzinc(text: str, source: str, fixed: Mapping[str, str] | None = None) -> Sentence:
    """`fixed` has the text of further values to show, by name."""
    *items, rest = _STRING_OR_COMMENT.sub(lambda m: '""' * (m[0][0] == '"'), text).split(";")
    reader, line = _Reader(), 1
    translation = reader.translation
    try:
        for item in [*items, rest] if rest.strip() else items:
            translation.line = line + item.count("\n", 0, len(item) - len(item.lstrip()))
            line += item.count("\n")
            reader.read(" ".join(item.split()))
        if rest.strip() or not reader.is_complete:
            raise InputError("it ends too soon; FlatZinc ends with an item like 'solve satisfy;'")
        for name, value in (fixed or {}).items():
            translation.show(name, [], reader.values(value))
        return translation.finish()
    except InputError as error:
        raise InputError(error.fact, source, translation.line) from None


class _Reader:
    """A value is an int, a bool, a `Domain` for a set, a `Variable`, or a list of those."""

    def __init__(self) -> None:
        self.translation, self.is_complete = Translation(), False
        self._known: dict[str, Any] = {"true": True, "false": False}

    def read(self, item: str) -> None:
        if self.is_complete:
            raise InputError("nothing may follow the solve item")
        if match := _CONSTRAINT.fullmatch(item):
            defines = match[3] and _DEFINES.search(match[3])
            defined = self._known.get(defines[1]) if defines else None
            self.translation.constrain(match[1], self.values(match[2]), defined)
        elif match := _SOLVE.fullmatch(item):
            self.is_complete = True
            if match[1]:
                self.translation.aim_at(self._value(match[2]), match[1] == "maximize")
        elif item.startswith("predicate "):
            return
        elif match := _DECLARATION.fullmatch(item):
            self._declare(*(part or "" for part in match.groups()))
        else:
            raise InputError(
                f"{item[:60]!r} is no item of FlatZinc; a MiniZinc model must end in .mzn"
            )

    def _declare(
        self, indices: str, var: str, set_of: str, kind: str, name: str, notes: str, given: str
    ) -> None:
        if _FLOAT.search(kind):
            raise InputError(
                f"{name!r} is a float, and cnfkit has only integers, Booleans and sets"
            )
        if name in self._known:
            raise InputError(f"{name!r} is declared twice")
        domain = {"bool": BOOLEAN, "int": UNBOUNDED}.get(kind := kind.strip()) or self._set(kind)
        kind = "set" if set_of else "bool" if kind == "bool" else "int"
        first, length = self._range(_squeezed(indices)) if indices else (1, 1)
        if first != 1:
            raise InputError(f"the indices of {name!r} must start at 1")
        if given:
            values = self._value(_squeezed(given))
            if isinstance(values, list) != bool(indices) or (indices and len(values) != length):
                raise InputError(f"the value of {name!r} does not have its declared length")
            values = values if indices else [values]
            self.translation.restrict(name, values, kind, domain)
        elif var and not indices:
            is_own = "var_is_introduced" not in notes
            values = [self.translation.variable(name, kind, domain, is_own)]
        else:
            raise InputError(f"{name!r} needs a value")
        self._known[name] = values if indices else values[0]
        if indices and (shown := _SHOWN_ARRAY.search(notes)):
            axes = [self._range(text) for text in _squeezed(shown[1])[1:-1].split(",")]
            sizes = [max(last - first + 1, 0) for first, last in axes]
            if len(sizes) > _MOST_AXES or math.prod(filter(None, sizes)) > max(length, _MOST_ROWS):
                raise InputError(f"the shape in which to show {name!r} is too large")
            if math.prod(sizes) != length:
                raise InputError(f"the shape in which to show {name!r} does not fit its length")
            self.translation.show(name, axes, values)
        elif not indices and "output_var" in notes:
            self.translation.show(name, [], values)

    def values(self, text: str) -> list[Any]:
        text, known = _squeezed(text).removesuffix(","), self._known
        parts = _LISTED.findall(text) if "[" in text or "{" in text else text.split(",")
        if ",".join(parts) != text:
            raise InputError(f"a comma or a bracket is out of place in {text[:60]!r}")
        return [known[part] if part in known else self._value(part) for part in parts if text]

    def _value(self, text: str) -> Any:
        if text in self._known:
            return self._known[text]
        if text[:1] + text[-1:] == "[]" and "[" not in text[1:]:
            return self.values(text[1:-1])
        if _FLOAT.search(text):
            raise InputError(
                f"{text[:60]} is a float, and cnfkit has only integers, Booleans and sets"
            )
        if ".." in text or text[:1] == "{":
            value: Any = self._set(text)
        elif _INTEGER.fullmatch(text):
            value = int(text, 0 if "x" in text or "o" in text else 10)
        else:
            raise InputError(f"{text[:60]!r} is no value, and has not been declared")
        self._known[text] = value
        return value

    def _set(self, text: str) -> Domain:
        if isinstance(known := self._known.get(text := _squeezed(text)), Domain):
            return known
        if text == "{}" or text[:1] + text[-1:] != "{}":
            return Domain.between(*self._range(text))
        return Domain.of(map(self._integer, text[1:-1].removesuffix(",").split(",")))

    def _range(self, text: str) -> tuple[int, int]:
        low, dots, high = text.partition("..")
        if not dots and text != "{}":
            raise InputError(f"expected a range such as 1..9, but found {text[:60]!r}")
        return (self._integer(low), self._integer(high)) if dots else (1, 0)

    def _integer(self, text: str) -> int:
        if not _INTEGER.fullmatch(text):
            raise InputError(f"expected a whole number of up to 20 digits, but found {text[:60]!r}")
        return int(self._value(text))


def _squeezed(text: str) -> str:
    if " " in text and _TWO_WORDS.search(text):
        raise InputError(f"a comma is missing in {text[:60]!r}")
    return text.replace(" ", "")
