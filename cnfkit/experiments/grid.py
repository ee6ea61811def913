"""A command template such as `pigeonhole {n}`, and the grid of values for its parameters."""

import glob
import math
import os
import re
import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from cnfkit.support.commands import split_command
from cnfkit.support.errors import InputError, LimitError

MAX_RUNS = 1_000_000

_BLANK = re.compile(r"\{([A-Za-z_]\w*)\}")
_RANGE = re.compile(r"(-?[0-9]{1,18})\.\.(-?[0-9]{1,18})(?:\.\.([1-9][0-9]{0,17}))?")
# These blanks are not parameters: --solver-cmd fills them itself.
PASSED_ON = {"cnf", "wcnf", "out", "proof"}
# The options that change how an answer is found, and never what it is.
_SETTINGS = {"--amo", "--card", "--int", "--encoding", "--method", "--max-clauses", "--bdd-order"}
_SETTINGS |= {"--solver", "--solver-cmd", "--strategy", "--jobs", "--cubes", "--seed", "--timeout"}
_SWITCHES = {"", "--symmetry", "--no-symmetry", "--bdd-reorder", "--functional", "--certify"}
_CHOOSE_SOLVER = {"--solver", "--solver-cmd", "--bdd-order", "--bdd-reorder"}
_FORBIDDEN = {
    "-o",
    "--output",
    "--all",
    "--each",
    "--dnf",
    "--show-ssa",
    "--verify",
    "-h",
    "--help",
}


class Run(NamedTuple):
    values: dict[str, str]
    repeat: int
    arguments: list[str]


class Template:
    """A command with blanks. It is split first, so a value with spaces stays one argument."""

    def __init__(self, text: str, split: Callable[[str], Sequence[str]] = split_command) -> None:
        try:
            words = list(split(text))
        except ValueError as error:
            raise InputError(f"the template has {str(error).lower()}") from None
        self.words = words[1:] if words[:1] == ["cnfkit"] else words
        self.options = {word.partition("=")[0] for word in self.words if word.startswith("-")}
        if not self.words:
            raise InputError("the template is empty")
        for option in self.options & _FORBIDDEN:
            raise InputError(f"a template cannot have {option}: bench reads each run's result")

    @classmethod
    def saved(cls, text: str) -> "Template":
        """The inverse of `str`. A results file quotes as a POSIX shell does, on every system."""
        return cls(text, shlex.split)

    def __str__(self) -> str:
        return shlex.join(self.words)

    @property
    def blanks(self) -> set[str]:
        return {name for word in self.words for name in _BLANK.findall(word)}

    def filled(self, values: Mapping[str, str]) -> list[str]:
        words = [_BLANK.sub(lambda blank: values.get(blank[1], blank[0]), w) for w in self.words]
        return [word for word in words if word]

    def uses_default_solver(self, values: Mapping[str, str]) -> bool:
        return _CHOOSE_SOLVER.isdisjoint(word.partition("=")[0] for word in self.filled(values))

    @property
    def draws_its_instance(self) -> bool:
        """Whether the seed may choose the instance, as it does for a random family."""
        from cnfkit.core.registry import family_names, problem_class

        named = [word for word in self.words if word in family_names()] or family_names()
        return self.words[0] == "generate" and any(hasattr(problem_class(n), "seed") for n in named)

    def is_setting(self, name: str, values: set[str]) -> bool:
        """Whether the parameter changes only how an instance is solved, as a solver's name does."""
        pairs = zip(["", *self.words], self.words, strict=False)
        places = [(before, word) for before, word in pairs if f"{{{name}}}" in word]
        settings = _SETTINGS - {"--seed"} if self.draws_its_instance else _SETTINGS
        whole = {value.partition("=")[0] for value in values} <= _SWITCHES | settings
        return all(b in settings or w.partition("=")[0] in settings or whole for b, w in places)


@dataclass(frozen=True)
class Grid:
    template: Template
    parameters: dict[str, list[str]]
    repeat: int = 1

    @classmethod
    def of(cls, template: str, assignments: Sequence[str], repeat: int = 1) -> "Grid":
        grid = cls(Template(template), {}, repeat)
        for assignment in assignments:
            name, equals, text = assignment.partition("=")
            if not equals or name in grid.parameters:
                raise InputError(f"give each parameter once, as NAME=VALUES, not {assignment!r}")
            if name not in grid.template.blanks:
                raise InputError(f"the template has no {{{name}}}")
            grid.parameters[name] = [
                *dict.fromkeys(v for item in text.split(",") for v in _values(item))
            ]
        for name in sorted(grid.template.blanks - grid.parameters.keys() - PASSED_ON):
            raise InputError(f"the template has {{{name}}}, so it needs -p {name}=VALUES")
        if repeat > 1 and "--seed" in grid.template.options:
            raise InputError("--repeat varies the seed, so the template cannot have --seed too")
        _check_count(len(grid))
        return grid

    def __len__(self) -> int:
        return min(self.repeat * math.prod(map(len, self.parameters.values())), MAX_RUNS + 1)

    def __iter__(self) -> Iterator[Run]:
        for row, repeat in product(product(*self.parameters.values()), range(self.repeat)):
            values = dict(zip(self.parameters, row, strict=True))
            seed = [f"--seed={repeat}"] if repeat else []
            yield Run(values, repeat, [*self.template.filled(values), *seed])


def _values(item: str) -> list[str]:
    if span := _RANGE.fullmatch(item):
        first, last, step = int(span[1]), int(span[2]), int(span[3] or 1)
        if first > last:
            raise InputError(f"the range {item} is empty")
        _check_count((last - first) // step)
        return list(map(str, range(first, last + 1, step)))
    if not re.search(r"[*?]", item) or os.path.exists(item):
        return [item]
    paths = sorted(filter(os.path.isfile, glob.glob(os.path.expanduser(item), recursive=True)))
    if not paths:
        raise InputError(f"no file matches {item!r}")
    return [os.path.join(".", path) if path.startswith("-") else path for path in paths]


def _check_count(runs: int) -> None:
    if runs > MAX_RUNS:
        raise LimitError(f"the grid has more than {MAX_RUNS:,} runs, which is the limit")
