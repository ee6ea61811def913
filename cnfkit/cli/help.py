"""Help in two lengths: `-h` has the usual options, and `--help` has all of them, in sections."""

from collections.abc import Sequence
from typing import Any

import click

from cnfkit.support.parameters import FORMULA, OUTPUT, SOLVING, Option

_BRIEF = "cnfkit.brief"
_SECTIONS = ("Options", FORMULA, SOLVING, OUTPUT)


class ListedOption(click.Option):
    def __init__(self, *args: Any, declared: Option, **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.declared = declared

    def get_help_extra(self, ctx: click.Context) -> Any:
        """Leave out `[x>=0]` and the like."""
        return {}


class Command(click.Command):
    def __init__(self, *args: Any, examples: Sequence[str], **settings: Any) -> None:
        super().__init__(*args, **settings)
        self._examples = examples

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[_BRIEF] = "-h" in args and "--help" not in args
        return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        brief = ctx.meta.get(_BRIEF)
        options = [p for p in self.params if isinstance(p, ListedOption) and not p.hidden]
        options.sort(key=lambda option: _SECTIONS.index(option.declared.section))
        implied = any(option.name == "solve" for option in options)
        sections: dict[str, list[tuple[str, str]]] = {}
        for option in options:
            title = "Options" if brief else option.declared.section
            title += " (each implies --solve)" * (implied and title == SOLVING)
            if (option.declared.brief or not brief) and (row := option.get_help_record(ctx)):
                sections.setdefault(title, []).append(row)
        if brief and not all(option.declared.brief for option in options):
            sections.setdefault("Options", []).append(("--help", "Show every option."))
        for title, rows in sections.items():
            with formatter.section(title):
                formatter.write_dl(rows)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if self._examples:
            shown = self._examples[:2] if ctx.meta.get(_BRIEF) else self._examples
            with formatter.section("Examples"):
                formatter.write("".join(f"  {example}\n" for example in shown))
