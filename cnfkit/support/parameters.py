"""Declaring a parameter once, for Python and for the command line.

    capacity: Annotated[int, Option("Pigeons that a hole holds.", metavar="C")] = 1

That is the keyword `capacity` and the option `--capacity C`. The type says how a value is read: a
`bool` is a flag, a `bool | None` is a flag with a `--no-` form, and a sequence may be repeated.
"""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Annotated, Any, get_args, get_origin

from cnfkit.support.errors import UsageError
from cnfkit.support.registry import Registry

# The sections of `--help`, after a command's own options.
FORMULA, SOLVING, OUTPUT = "Formula", "Solving", "Output"


@dataclass(frozen=True)
class Option:
    """If `help` ends with a colon, the `choices` are listed after it."""

    help: str = ""
    _: KW_ONLY
    flags: str = ""  # Such as "-r --registers". By default, the name with two hyphens before it.
    metavar: str = ""
    choices: Sequence[str] | Registry[Any] | Callable[[], Registry[Any]] = ()
    least: int | None = 0
    most: int | None = None
    parse: Callable[[str], Any] | None = None  # It raises ValueError, with a message for the user.
    reads: bool = False  # The value is the path of an input.
    writes: bool = False  # The value is the path of an output.
    solves: bool = False  # Giving it implies --solve.
    for_optimum: bool = False  # It has no effect on a CNF.
    excludes: tuple[str, ...] = ()  # The names of the parameters that cannot be given with it.
    section: str = "Options"
    brief: bool = True  # `-h` shows it, and not only `--help`.
    hidden: bool = False
    # `declared_by` fills in these three.
    name: str = ""
    type: Any = str
    default: Any = inspect.Parameter.empty

    @property
    def required(self) -> bool:
        return self.default is inspect.Parameter.empty

    @property
    def spelling(self) -> str:
        """Its name in messages, such as `--max-clauses`."""
        return (self.flags or "--" + self.name.replace("_", "-")).split()[0]


@dataclass(frozen=True, kw_only=True)
class Argument(Option):
    """A parameter that the command line takes by its position.

    With `read`, it is a path, and the value is what that function makes of the file. The function's
    own options become the command's. `read_each` reads a file of many instances, for `--each`.
    `fallback` computes the value from the other parameters if it is left out.
    """

    read: Callable[..., Any] | None = None
    read_each: Callable[..., Iterable[Any]] | None = None
    fallback: Callable[[Mapping[str, Any]], Any] | None = None

    @property
    def spelling(self) -> str:
        return self.metavar or self.name.upper()


def declared_by(function: Callable[..., Any]) -> dict[str, Option]:
    """The annotated parameters of a function or a dataclass, by name."""
    declared = {}
    for name, parameter in inspect.signature(function).parameters.items():
        if get_origin(parameter.annotation) is Annotated:
            kind, option = get_args(parameter.annotation)[:2]
            declared[name] = replace(option, name=name, type=kind, default=parameter.default)
    return declared


def values_for(function: Callable[..., Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the values that the function declares."""
    return {name: values[name] for name in declared_by(function) if name in values}


def refuse_clashes(declared: Mapping[str, Option], values: Mapping[str, Any]) -> None:
    given = [name for name in declared if name in values and values[name] != declared[name].default]
    for name in given:
        for other in (other for other in declared[name].excludes if other in given):
            first, second = declared[name].spelling, declared[other].spelling
            raise UsageError(f"give {first} or {second}, not both")
