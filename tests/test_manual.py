"""The examples in the README, the docs and each --help run as they stand."""

import re

import click
import pytest

import cnfkit
from cnfkit.cli.main import cnfkit as program
from tests.support import PROGRAMS, ROOT, needs

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [
    pytest.param(kind, code, id=f"{page.stem}-{index}")
    for page in PAGES
    for index, (kind, code) in enumerate(
        re.findall(r"```(sh|python)\n(.*?)```", page.read_text("utf-8"), re.S)
    )
]
COMMANDS = program.list_commands(click.Context(program))


def run_examples(sh, code):
    for name in set(re.findall(r"\w+", code)).intersection(PROGRAMS):
        needs(name)
    for folder in "instances", "scripts":
        (sh.folder / folder).symlink_to(ROOT / folder)
    # Solvers exit with 10 or 20, so only the end of each pipeline counts.
    assert "warning" not in sh(f"set -e +o pipefail\n{code}").stderr


@pytest.mark.parametrize(("kind", "code"), BLOCKS)
def test_the_manual(sh, kind, code):
    run_examples(sh, code if kind == "sh" else f"python - <<'END'\n{code}\nEND")


@pytest.mark.parametrize("command", COMMANDS)
def test_short_help_fits_a_screen_and_full_help_ends_with_examples(sh, command):
    text = sh(f"COLUMNS=100 cnfkit {command} --help").stdout
    assert len(sh(f"COLUMNS=80 cnfkit {command} -h").stdout.splitlines()) <= 30
    run_examples(sh, text.partition("Examples:\n")[2] or "false")


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
            assert (page.parent / path).exists(), (page, path)
            if anchor:
                titles = re.findall(r"(?m)^#+ (.*)", (page.parent / path).read_text("utf-8"))
                assert anchor in {title.lower().replace(" ", "-") for title in titles}


def test_every_public_name_is_in_the_manual():
    text = (ROOT / "docs/python.md").read_text("utf-8")
    assert [name for name in cnfkit.__all__ if name not in text] == ["__version__"]


def test_completion(sh):
    line = "_CNFKIT_COMPLETE=bash_complete COMP_WORDS='cnfkit color --amo lad' COMP_CWORD=3 cnfkit"
    assert sh(line).stdout.split() == ["plain,ladder"]
