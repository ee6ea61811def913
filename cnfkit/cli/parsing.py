"""From declared parameters to a click command."""

import inspect
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import Any, get_args, get_origin

import click

from cnfkit.cli.help import Command, ListedOption
from cnfkit.support.errors import UsageError
from cnfkit.support.parameters import Argument, Option, refuse_clashes

Values = dict[str, Any]

# Nothing is checked here: a pipeline may create the file later, and a reader's message is better.
_INPUT = click.Path(readable=False, allow_dash=True)
_OUTPUT = click.Path(readable=False, allow_dash=True)


def command(
    name: str,
    description: str,
    examples: Sequence[str],
    declared: Mapping[str, Option],
    run: Callable[[Values], None],
) -> click.Command:
    """`run` gets a value for each parameter, after the checks that the declarations ask for."""

    def callback(**given: Any) -> None:
        values = {name: _value(declared[name], value) for name, value in given.items()}
        try:
            refuse_clashes(declared, values)
            _protect_files(declared, values)
            run(values)
        except UsageError as error:
            raise click.UsageError(f"{error.fact[:1].upper()}{error.fact[1:]}.") from None

    arguments = [p for p in declared.values() if isinstance(p, Argument)]
    notes = " ".join(f"{p.spelling} {p.help}" for p in arguments if p.help)
    return Command(
        name,
        help=f"{inspect.cleandoc(description)}\n\n{notes}".strip(),
        examples=examples,
        params=[_argument(p) if isinstance(p, Argument) else _option(p) for p in declared.values()],
        callback=callback,
    )


def was_given(name: str) -> bool:
    """Whether the user typed the option, even if with its default value."""
    source = click.get_current_context().get_parameter_source(name)
    return source is click.core.ParameterSource.COMMANDLINE


def input_paths(command: click.Command, words: list[str]) -> Iterator[tuple[int, str]]:
    """The position of each word that ends with the path of an input, and that path."""
    parser = command.make_parser(click.Context(command, resilient_parsing=True))
    inputs = [str(parameter.name) for parameter in command.params if parameter.type is _INPUT]
    for index, word in enumerate(words):
        # click does not say which word a value came from, so each is marked in turn.
        values = parser.parse_args([*words[:index], f"{word}\0", *words[index + 1 :]])[0]
        for path in (path for name in inputs for path in _paths(values.get(name))):
            if isinstance(path, str) and path.endswith("\0"):
                yield index, path[:-1]


def _paths(value: Any) -> Sequence[Any]:
    return value if isinstance(value, tuple | list) else [value]


def _value(parameter: Option, value: Any) -> Any:
    if value is None and parameter.default == "-" and sys.stdin and sys.stdin.isatty():
        raise click.UsageError(f"Give {parameter.spelling}, or pipe it in.")
    return parameter.default if value is None and not parameter.required else value


def _argument(parameter: Argument) -> click.Argument:
    required = parameter.required and not parameter.fallback
    metavar = parameter.spelling if required else f"[{parameter.spelling}]"
    if get_origin(parameter.type) is Sequence and parameter.reads:
        return click.Argument([parameter.name], nargs=-1, type=_INPUT, metavar=f"{metavar}...")
    return click.Argument(
        [parameter.name], required=required, type=_type(parameter), metavar=metavar
    )


def _option(parameter: Option) -> click.Option:
    flags, text, choices = (
        (parameter.flags or parameter.spelling).split(),
        parameter.help,
        parameter.choices,
    )
    if text.endswith(":") and isinstance(choices, Sequence):
        named = [f"{name} (default)" if name == parameter.default else name for name in choices]
        text += f" {', '.join(named)}."
    settings: Values = {"help": text, "hidden": parameter.hidden, "declared": parameter}
    if parameter.type == bool | None:
        return ListedOption(
            [f"{flags[0]}/--no-{flags[0][2:]}", parameter.name], default=None, **settings
        )
    if parameter.type is bool:
        return ListedOption([*flags, parameter.name], is_flag=True, **settings)
    kind = _type(parameter)
    is_path = isinstance(kind, click.Path)
    metavar = "FILE" if is_path else "N" if isinstance(kind, click.IntRange) else "NAME"
    repeated = get_origin(parameter.type) is Sequence and not parameter.parse
    if not (parameter.required or parameter.parse):
        settings["default"] = parameter.default
    return ListedOption(
        [*flags, parameter.name],
        type=kind,
        metavar=parameter.metavar or metavar,
        multiple=repeated,
        **settings,
    )


def _type(parameter: Option) -> Any:
    choices, kinds = parameter.choices, (parameter.type, *get_args(parameter.type))
    if _is_input(parameter) or parameter.writes:
        return _OUTPUT if parameter.writes else _INPUT
    if not isinstance(choices, Sequence):
        entries = choices if callable(choices) else lambda: choices
        return _Parsed(lambda name: entries()[name].name, lambda: [e.name for e in entries()])
    if parameter.parse:
        return _Parsed(parameter.parse)
    if choices:
        return click.Choice(choices)
    if int in kinds:
        whole = click.IntRange(parameter.least, parameter.most)
        whole.name = "whole number"
        return whole
    return float if float in kinds else str


class _Parsed(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    name = "value"

    def __init__(self, parse: Callable[[str], Any], names: Callable[[], list[str]] = list) -> None:
        self._parse, self._names = parse, names

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._parse(value)
        except ValueError as error:
            self.fail(str(error), param, ctx)

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[Any]:
        from click.shell_completion import CompletionItem

        return [CompletionItem(name) for name in self._names() if name.startswith(incomplete)]


def _is_input(parameter: Option) -> bool:
    return parameter.reads or (isinstance(parameter, Argument) and parameter.read is not None)


def _protect_files(declared: Mapping[str, Option], values: Values) -> None:
    """Refuse to read standard input twice, to write one file twice, or to overwrite an input."""
    inputs = [p for p in declared.values() if _is_input(p) and values[p.name] is not None]
    outputs = [values[p.name] for p in declared.values() if p.writes and values[p.name]]
    piped = [p.spelling for p in inputs if values[p.name] == "-"]
    if len(piped) > 1:
        raise UsageError(f"{piped[0]} and {piped[1]} cannot both be standard input")
    if len(set(map(os.path.realpath, outputs))) < len(outputs):
        remedy = "; the answer goes to standard output unless you give -o" * (
            outputs.count("-") > 1
        )
        raise UsageError(f"two outputs cannot go to one file{remedy}")
    for path, output in product([path for p in inputs for path in _paths(values[p.name])], outputs):
        with suppress(OSError):
            if path != "-" and os.path.isfile(path) and os.path.samefile(path, output):
                raise UsageError(f"an output would overwrite the input {path!r}")
