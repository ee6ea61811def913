"""`cnfkit bench` and `cnfkit list`."""

import os
import sys
from collections.abc import Iterable

import click

import cnfkit
from cnfkit.api.catalogue import TOPICS
from cnfkit.api.printing import is_terminal
from cnfkit.cli import main
from cnfkit.cli.parsing import Values, command, input_paths
from cnfkit.support.parameters import Argument, Option, declared_by, values_for

_JSON = Option("Print the result as JSON.", name="json", type=bool, default=False)


def bench() -> click.Command:
    examples = [
        "cnfkit bench 'pigeonhole {n} --amo {amo}' -p n=4..7 -p amo=pairwise,sinz --timeout 60",
        "cnfkit bench -o results.csv --plot results.png",
    ]
    template = Argument(name="template", default=None)
    declared = {"template": template, **declared_by(cnfkit.bench), "json": _JSON}
    return command("bench", _bench.__doc__ or "", examples, declared, _bench)


def _bench(values: Values) -> None:
    """Run a grid of commands, and rank the configurations.

    Each {NAME} in TEMPLATE takes its values from -p, in every combination. After a stop, the same
    command resumes. Without TEMPLATE, it ranks and plots the results that FILE holds.
    """
    study = cnfkit.bench(
        values["template"],
        **values_for(cnfkit.bench, values),
        progress=is_terminal(sys.stderr),
        check=_check_usage,
    )
    columns, ranking = ["configuration", "solved", "runs"], study.ranking()
    with cnfkit.printing(json=values["json"]) as printer:
        if values["json"]:
            printer.value([dict(zip([*columns, "par2"], row, strict=True)) for row in ranking])
        else:
            printer.table([*columns, "PAR-2"], ([*row[:3], f"{row[3]:.3f}"] for row in ranking))
    study.check()


def _check_usage(command_lines: Iterable[list[str]]) -> None:
    """A mistake that every run would make is reported once, and leaves no rows."""
    context, failure = click.get_current_context().find_root(), None
    for words in command_lines:
        try:
            (*_, name), found, arguments = _resolve(context, words)
            assert found is not None
            if not any(parameter.name == "solver" for parameter in found.params):
                raise click.UsageError(f"{name} solves nothing")
            found.make_context(name, arguments, context)
        except click.UsageError as error:
            failure = failure or error.format_message()
        else:
            return
    raise click.UsageError(f"In the template: {failure}")


def find_inputs(words: list[str]) -> tuple[list[str], list[int]]:
    """The command line with each input file as a word of its own, and their positions."""
    apart, found, arguments = _resolve(click.Context(main.cnfkit, resilient_parsing=True), words)
    if found is None:
        return words, []
    paths, places = dict(input_paths(found, arguments)), []
    for index, word in enumerate(arguments):
        if (path := paths.get(index, "-")) != "-" and os.path.isfile(path):
            flag = word.removesuffix(path).removesuffix("=")
            apart += [flag, path] if flag else [path]
            places.append(len(apart) - 1)
        else:
            apart.append(word)
    return apart, places


def _resolve(
    context: click.Context, words: list[str]
) -> tuple[list[str], click.Command | None, list[str]]:
    """The words that name a command, that command, and its arguments."""
    names: list[str] = []
    found: click.Command | None = context.command
    while isinstance(found, click.Group):
        name, found, words = found.resolve_command(context, words or [""])
        names.append(name or "")
    return names, found, words


def list_() -> click.Command:
    topic = Argument(
        f"is one of {', '.join(TOPICS)}.", name="topic", choices=[*TOPICS], default=None
    )
    examples = ["cnfkit list solvers", "cnfkit list card --json"]
    return command("list", _list.__doc__ or "", examples, {"topic": topic, "json": _JSON}, _list)


def _list(values: Values) -> None:
    """Show the solvers, encodings, families, graphs and formats."""
    names = [values["topic"]] if values["topic"] else TOPICS
    topics = {name: cnfkit.available(name) for name in names}
    with cnfkit.printing(json=values["json"]) as printer:
        if values["json"]:
            printer.value([entry | {"topic": name} for name in topics for entry in topics[name]])
            return
        for name, entries in topics.items():
            printer.table([name, *list(entries[0])[1:]], (entry.values() for entry in entries))
