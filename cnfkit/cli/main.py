"""The `cnfkit` command, and how each way of ending becomes a message and an exit code."""

import atexit
import gc
import os
import signal
import sys
import warnings
from importlib import import_module
from typing import Any, NoReturn

import click

from cnfkit.support.errors import CnfkitError, CnfkitWarning
from cnfkit.support.native import is_compiled
from cnfkit.support.registry import unknown_name
from cnfkit.support.version import __version__
from cnfkit.support.wording import printable

# The commands beside those of the problems, by the module that makes each. Only the module of the
# command in use is imported.
_COMMANDS = {
    "generate": "families",
    "solve": "formulas",
    "decode": "formulas",
    "info": "formulas",
    "names": "formulas",
    "convert": "formulas",
    "explain": "formulas",
    "verify": "certificates",
    "bench": "experiments",
    "list": "experiments",
    "minizinc-solver": "minizinc",
}
_TITLES = {
    "formulas": "CNF files",
    "certificates": "Certificates",
    "experiments": "Experiments",
    "minizinc": "MiniZinc",
}


class _Cnfkit(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        from cnfkit.api.problems import family_names, problem_names

        others = {*_COMMANDS, *family_names()}
        return [*(name for name in problem_names() if name not in others), *_COMMANDS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _COMMANDS:
            module = import_module(f"cnfkit.cli.{_COMMANDS[cmd_name]}")
            maker = cmd_name.replace("list", "list_").replace("-", "_")
            command: click.Command = getattr(module, maker)()
            return command
        from cnfkit.api.problems import is_problem
        from cnfkit.cli.problems import problem_command

        return problem_command(cmd_name) if is_problem(cmd_name) else None

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        from cnfkit.api.problems import family_names, is_problem

        name = args[0]
        if name in family_names() and not ctx.resilient_parsing:
            ctx.fail(f"{name} is a benchmark family; write 'cnfkit generate {name}'")
        if not (
            name in _COMMANDS or name.startswith("-") or ctx.resilient_parsing or is_problem(name)
        ):
            ctx.fail(unknown_name("command", name, self.list_commands(ctx)))
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        names = self.list_commands(ctx)
        width = max(map(len, names))
        groups: dict[str, list[tuple[str, str]]] = {}
        for name in names:
            try:
                command = self.get_command(ctx, name)
            except CnfkitError as error:  # One broken plug-in must not hide the other commands.
                _say("warning", str(error))
                continue
            summary = command.get_short_help_str(formatter.width - width - 4) if command else ""
            title = _TITLES.get(_COMMANDS.get(name, ""), "Problems")
            groups.setdefault(title, []).append((name.ljust(width), summary))
        for title, rows in groups.items():
            with formatter.section(title):
                formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> Any:
        # click would turn both Ctrl-C and a closed pipe into exit code 1.
        try:
            return super().invoke(ctx)
        except CnfkitError as error:
            _fail(str(error))
        except MemoryError:
            _fail("out of memory; a more compact encoding may fit")
        except KeyboardInterrupt:
            sys.exit(130)
        except BrokenPipeError:
            sys.exit(141)


def _show_version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if not wanted or context.resilient_parsing:
        return
    click.echo(f"cnfkit {__version__}")
    if not is_compiled():
        click.echo("Its inner loops are not compiled, so it is slow. Install it with a C compiler.")
    context.exit()


@click.group(
    cls=_Cnfkit,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="""\b
Examples:
  cnfkit color gen:petersen -k 3 --solve
  cnfkit color graph.col -k 5 | tee f.cnf | cadical | cnfkit decode f.cnf""",
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and exit.",
)
def cnfkit() -> None:
    """Turn combinatorial problems into DIMACS CNF, solve them, and check the answer."""


def run() -> None:
    # Imports and readers make many objects and no cycles, so collections would only cost time.
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # A count may have any number of digits.
    warnings.simplefilter("always", CnfkitWarning)
    warnings.showwarning = lambda message, *_, **__: _say("warning", str(message))
    for name in "SIGTERM", "SIGHUP":
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) == signal.SIG_DFL:  # nohup must stay in force.
            signal.signal(number, _unwind)
    try:
        cnfkit(_arguments(), prog_name="cnfkit")
    except OSError as error:  # Such as a full disk under --help, or under a terminal's tables.
        sys.stdout = None  # Or Python would try to flush it once more.
        _fail(f"{error.filename or 'a file cannot be written'}: {error.strerror or error}")


def _arguments() -> list[str]:
    """On Windows, click would take the formula `~a` for a home folder. Only `~/` is one here."""
    homes = ("~/", "~\\") if sys.platform == "win32" else ()
    return [os.path.expanduser(word) if word.startswith(homes) else word for word in sys.argv[1:]]


def _unwind(number: int, _: object) -> NoReturn:
    """Leave by an exception, so that drafts and child processes are cleared away."""
    sys.exit(128 + number)


def _say(kind: str, message: str) -> None:
    if sys.stderr is not None:
        print(f"cnfkit: {kind}: {printable(message)}", file=sys.stderr, flush=True)


def _fail(message: str) -> NoReturn:
    _say("error", message)
    sys.exit(1)
