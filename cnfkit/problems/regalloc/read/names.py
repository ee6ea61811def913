"""From what is typed, such as `t` in an inner block or `a[i + 1]`, to a name of its own."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cnfkit.problems.regalloc.read.aliasing import Array, Path, Sum
from cnfkit.text.scanning import Token


class Place(NamedTuple):
    """A variable, or with a `path` one of its elements. `text` has no spaces."""

    root: Token
    path: Path
    text: str

    @classmethod
    def of(cls, variable: Token) -> "Place":
        return cls(variable, (), variable.text)

    def element(self, subscripts: Sequence[int]) -> "Place":
        text = self.text + "".join(f"[{subscript}]" for subscript in subscripts)
        return Place(self.root, (*self.path, *map(Sum.of, subscripts)), text)


@dataclass(eq=False)
class _Variable:
    """Its elements are those of `array` that begin with `prefix`. A computed one has none."""

    name: str
    array: Array | None
    prefix: Path = ()
    is_declared: bool = False
    is_array: bool = False
    is_reference: bool = False
    is_copy: bool = False  # Of a pointer or of a structure: the syntax does not tell which.
    is_gone: bool = False  # Its block has ended.


class Names:
    """Different arrays are taken not to overlap. `words` are all those of the program."""

    def __init__(self, source: str, words: Counter[str]) -> None:
        self.used: dict[str, None] = {}
        self._source, self.words = source, words
        self._variables: dict[str, _Variable] = {}
        self._hidden: list[dict[str, tuple[_Variable, _Variable | None]]] = []
        self._versions: dict[str, int] = {}

    def enter_block(self) -> None:
        self._hidden.append({})

    def leave_block(self) -> None:
        for word, (inner, outer) in self._hidden.pop().items():
            inner.is_gone = True
            self._variables[word] = outer or inner

    def leave_program(self) -> None:
        """`out` may name a variable of any block."""
        for variable in self._variables.values():
            variable.is_gone = False

    def declare(self, token: Token, *, is_array: bool = False) -> None:
        outer, name = self._variables.get(token.text), token.text
        if outer and not outer.is_gone and (not self._hidden or name in self._hidden[-1]):
            outer.is_declared = True
            return
        if outer:
            name = outer.name if outer.is_gone else self.fresh(name)
        inner = _Variable(name, Array(), is_declared=True, is_array=is_array)
        self._variables[token.text] = inner
        if self._hidden:
            self._hidden[-1][token.text] = inner, outer if outer and not outer.is_gone else None

    def declared(self) -> set[str]:
        return {variable.name for variable in self._variables.values() if variable.is_declared}

    def has_elements(self, word: str) -> bool:
        """Whether `word(1)` is an element, as in Fortran, MATLAB and Eigen, and not a call."""
        known = self._variables.get(word)
        return known is not None and (
            known.is_declared or bool(known.array and known.array.written)
        )

    def fresh(self, stem: str) -> str:
        """The stem with a number, or alone if the program has no such word."""
        while True:
            version = self._versions[stem] = self._versions.get(stem, 0) + 1
            name = stem if version == 1 else f"{stem}{'_' if stem.isidentifier() else '.'}{version}"
            if name not in self.words:
                return name

    def name_of(self, place: Place) -> str:
        variable = self._variable(place.root)
        name = variable.name
        if place.path or variable.is_reference:
            array, path = self._located(place)
            if path not in array.names:
                array.names[path] = self.fresh(place.text)
            name = array.names[path]
        self.used[name] = None
        return name

    def read(self, place: Place) -> str | int:
        variable = self._variable(place.root)
        if place.path or variable.is_reference:
            array, path = self._located(place)
            if variable.is_copy and array.written:
                raise self._unclear_copy(place)
            if other := array.alias_of(path):
                fault = f"reading {place.text} may alias the earlier write to {other}"
                advice = "use constant subscripts, or read it first"
                raise place.root.error(f"{fault}; {advice}", self._source)
            if array.zeroed and path not in array.written:
                return 0
        elif variable.is_array or (variable.array and self.elements(place)):
            fault = f"{place.root} is an array or a pointer, but an operand must be one value"
            raise place.root.error(fault, self._source)
        return self.name_of(place)

    def write(self, place: Place) -> str:
        variable = self._variable(place.root)
        if not (place.path or variable.is_reference):
            variable.array, variable.is_copy, variable.is_array = None, False, False
        elif variable.is_copy:
            raise self._unclear_copy(place)
        else:
            array, path = self._located(place)
            array.write(path)
        return self.name_of(place)

    def is_unused(self, place: Place) -> bool:
        return self._variable(place.root).name not in self.used

    def is_array(self, place: Place) -> bool:
        return self._variable(place.root).is_array

    def is_element(self, place: Place) -> bool:
        return bool(place.path) or self._variable(place.root).is_reference

    def elements(self, place: Place) -> list[str]:
        """If the place is a whole array, the elements that have been written."""
        variable = self._variable(place.root)
        if place.path or variable.is_copy or variable.is_reference or not variable.array:
            return []
        return [variable.array.names[path] for path in variable.array.written]

    def create_array(self, token: Token, *, zeroed: bool) -> None:
        variable = self._variable(token)
        variable.array, variable.prefix, variable.is_copy = Array(zeroed), (), False
        variable.is_array = variable.is_declared = True

    def share(self, token: Token, place: Place) -> None:
        """Give a variable the elements of the place that has been assigned to it."""
        variable, origin = self._variable(token), self._variable(place.root)
        if variable is not origin and (origin.array or variable.is_array):
            variable.array, variable.prefix = self._located(place)
            variable.is_copy = origin.is_copy or not variable.is_array
        elif variable.is_array:
            variable.array = None

    def refer(self, token: Token, place: Place) -> None:
        """Make a variable another name for the place, as C++'s references are."""
        variable, origin = self._variable(token), self._variable(place.root)
        if place.path:
            self.name_of(place)
            variable.array, variable.prefix = self._located(place)
            variable.is_copy, variable.is_reference = origin.is_copy, True
        else:
            self._variables[token.text] = origin

    def _variable(self, token: Token) -> _Variable:
        known = self._variables.get(token.text)
        if known is None or known.is_gone:
            name = self.fresh(token.text) if known else token.text
            known = self._variables[token.text] = _Variable(name, Array())
        return known

    def _located(self, place: Place) -> tuple[Array, Path]:
        variable = self._variable(place.root)
        if variable.array is None:
            fault = f"{place.root} is computed, so {place.text} may alias anything"
            raise place.root.error(f"{fault}; use an array with a subscript", self._source)
        return variable.array, variable.prefix + place.path

    def _unclear_copy(self, place: Place) -> Exception:
        fault = f"{place.root} is a copy, so {place.text} may alias what is written"
        return place.root.error(f"{fault}; use one name for each array", self._source)
