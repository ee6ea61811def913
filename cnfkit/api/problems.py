"""Building any problem from plain values, such as those of a command line."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from cnfkit.core.optimisation import Optimisation
from cnfkit.core.problem import Problem, Report
from cnfkit.core.registry import family_names as family_names
from cnfkit.core.registry import is_problem as is_problem
from cnfkit.core.registry import problem_class
from cnfkit.core.registry import problem_names as problem_names
from cnfkit.search.options import CountOptions
from cnfkit.support.errors import UsageError
from cnfkit.support.parameters import Argument, Option, declared_by, values_for

# The options of `solve` and `count` that a bare formula has no use for.
_FOR_PROBLEMS = ("amo", "card", "pb", "int", "encoding", "symmetry", "weighted", "projection")


def formula_options() -> dict[str, Option]:
    """The options for solving or counting a CNF or WCNF."""
    return {name: o for name, o in declared_by(CountOptions).items() if name not in _FOR_PROBLEMS}


class ProblemType:
    """A problem by its name: what it declares, and how to build it from values for that."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._class = problem_class(name)
        self._build: Callable[..., Problem] = getattr(self._class, "from_arguments", self._class)
        self._own = declared_by(self._build)
        self._files = [p for p in self._own.values() if isinstance(p, Argument) and p.read]
        self.description = inspect.getdoc(self._build) or inspect.getdoc(self._class) or ""
        self.command = f"generate {name}" if name in family_names() else name
        self.examples = [f"cnfkit {self.command} {example}" for example in self._class.examples]
        self.optimises = issubclass(self._class, Optimisation)
        self.needs_k = issubclass(self._class, Optimisation) and self._class.needs_k
        self.reads_many = any(file.read_each for file in self._files)
        self.actions = {
            name: method
            for name, method in inspect.getmembers(self._class)
            if isinstance(getattr(method, "option", None), Option)
        }

    @property
    def usage(self) -> str:
        """Its name and its arguments, as in `ramsey S T N`."""
        arguments = [p.spelling for p in self._own.values() if isinstance(p, Argument)]
        return " ".join([self.name, *arguments, *["-k K"] * self.needs_k])

    def parameters(self) -> dict[str, Option]:
        """Its own, those of its actions and readers, and the shared options that apply to it."""
        declared = dict(self._own)
        for name, method in self.actions.items():
            option = method.option
            kind, default = (str, None) if option.reads else (bool, False)
            declared[name] = replace(option, name=name, type=kind, default=default)
        for function in *(file.read for file in self._files), *self.actions.values():
            declared |= declared_by(function) if function else {}
        return declared | self._shared()

    def _shared(self) -> dict[str, Option]:
        problem, shared = self._class, declared_by(CountOptions)
        shared["encoding"] = replace(
            shared["encoding"], choices=problem.encodings, flags=problem.encoding_flags
        )
        # Scripts pass this to every command alike, so it is taken even where it is idle.
        symmetry = problem.symmetry_help
        shared["symmetry"] = replace(shared["symmetry"], help=symmetry, hidden=not symmetry)
        unused = [] if problem.encodings else ["encoding"]
        unused += [] if problem.has_integers else ["int"]
        unused += [] if self.optimises else ["weighted", "strategy"]
        unused += [name for name in ("backbone", "why") if name not in problem.questions]
        unused += ["seed"] if "seed" in self._own else []  # A random problem declares it itself.
        return {name: option for name, option in shared.items() if name not in unused}

    def build(self, values: Mapping[str, Any]) -> Problem:
        """Read its files, and make the problem."""
        return self._from(values, _read(self._files, values))

    def build_each(self, values: Mapping[str, Any]) -> Iterator[Problem]:
        """A problem for each instance in a file of many."""
        for file in self._files:
            if file.read and file.read_each:
                others = _read([other for other in self._files if other is not file], values)
                for instance in file.read_each(values[file.name], **values_for(file.read, values)):
                    yield self._from(values, others | {file.name: instance})

    def act(self, name: str, values: Mapping[str, Any]) -> Report:
        """Carry out an action. An option that only a formula needs may be left out for it."""
        method, blanks = self.actions[name], {p.name: p.type() for p in self._missing(values)}
        path = [values[name]] if method.option.reads else []
        report: Report = method(
            self.build({**values, **blanks}), *path, **values_for(method, values)
        )
        return report

    def require_options(self, values: Mapping[str, Any]) -> None:
        for option in self._missing(values):
            raise UsageError(
                f"give {option.spelling} {option.metavar or 'N'}: {option.help.lower()[:-1]}"
            )

    def _missing(self, values: Mapping[str, Any]) -> list[Option]:
        options = (p for p in self._own.values() if not isinstance(p, Argument))
        return [option for option in options if option.required and values[option.name] is None]

    def _from(self, values: Mapping[str, Any], read: Mapping[str, Any]) -> Problem:
        given = {name: values[name] for name in self._own} | dict(read)
        for name, parameter in self._own.items():
            if isinstance(parameter, Argument) and parameter.fallback and given[name] is None:
                given[name] = parameter.fallback(given)
        return self._build(**given)


def _read(files: list[Argument], values: Mapping[str, Any]) -> dict[str, Any]:
    return {
        file.name: file.read(values[file.name], **values_for(file.read, values))
        for file in files
        if file.read and values[file.name] is not None
    }


@dataclass(frozen=True)
class UnreadProblem:
    """A subject for `solve` that has its name already, in case the time runs out in reading."""

    type: ProblemType
    values: Mapping[str, Any]

    @property
    def name(self) -> str:
        return self.type.name

    def __call__(self) -> Problem:
        return self.type.build(self.values)
