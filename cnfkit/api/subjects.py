"""What the API's functions take: a subject, and options as keywords."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeAlias, TypeVar

from cnfkit.cnf.formula import Formula
from cnfkit.core.encoded import Encoded, encode_problem
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Problem
from cnfkit.support.parameters import declared_by, refuse_clashes

Subject: TypeAlias = Problem | Encoded | Formula

Keywords = ParamSpec("Keywords")
First = TypeVar("First")
Options = TypeVar("Options")
Returned = TypeVar("Returned")

_SET_BY_THE_SEARCH = ("counting", "incremental", "encoding_was_filled_in")


@dataclass(frozen=True)
class Cubed(Encoded):
    """A formula with cubes that cover every assignment once. It is written as iCNF."""

    cubes: Sequence[Sequence[int]] = ((),)


def encoded_form(subject: Subject) -> Encoded:
    if isinstance(subject, Problem):
        return encode_problem(subject, EncodeOptions())
    if isinstance(subject, Formula):
        return Encoded.plain(subject)
    if isinstance(subject, Encoded):
        return subject
    raise TypeError(f"expected a problem or a formula, not {type(subject).__name__}")


def keywords_of(
    options: Callable[Keywords, Options],
) -> Callable[
    [Callable[[First, Options], Returned]], Callable[Concatenate[First, Keywords], Returned]
]:
    """Turn `function(subject, options)` into a function that takes each option as a keyword."""
    fields = inspect.signature(options).parameters.values()
    keywords = [field for field in fields if field.name not in _SET_BY_THE_SEARCH]
    declared = declared_by(options)

    def decorate(function: Callable[[First, Options], Returned]) -> Any:
        inner = inspect.signature(function)
        first = next(iter(inner.parameters.values()))
        signature = inner.replace(parameters=[first, *keywords])

        @wraps(function)
        def call(*args: Any, **given: Any) -> Returned:
            values = signature.bind(*args, **given).arguments
            refuse_clashes(declared, values)
            return function(values.pop(first.name), options(**values))  # type: ignore[call-arg]

        call.__signature__ = signature  # type: ignore[attr-defined]
        return call

    return decorate
