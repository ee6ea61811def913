"""The examples in the README, the docs and each --help run as they stand, and print what is shown.

In a shown output, `...` stands for any text, and spaces may stand for a tab.
"""

import doctest
import re
import runpy

import click
import pytest

import cnfkit
from cnfkit.cli.main import cnfkit as program
from tests.support import PROGRAMS, ROOT, needs, sweep

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
INDEX = ROOT / "docs/README.md"
TUTORIAL = ROOT / "docs/start/tutorial.md"
COMMANDS = program.list_commands(click.Context(program))
# Solvers exit with 10 or 20, so only the end of each pipeline counts. And an example's `make` must
# not take itself for a part of `make test`.
PRELUDE = "set -e +o pipefail; unset MAKEFLAGS MAKELEVEL\n"


def blocks(page, kind):
    return re.findall(rf"(?ms)^```{kind}\n(.*?)^```", page.read_text("utf-8"))


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text("utf-8"))


def links(page):
    """The file and the anchor of each link and picture. A bare anchor is on the page itself."""
    found = re.findall(r'(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)', prose(page))
    return [((page.parent / (path or page.name)).resolve(), anchor) for path, anchor in found]


def anchors(page):
    titles = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}


def each_block(kind):
    """The tutorial is left out, since each of its blocks builds on the ones before."""
    return [
        pytest.param(code, id=f"{page.stem}-{index}")
        for page in PAGES
        if page != TUTORIAL
        for index, code in enumerate(blocks(page, kind))
    ]


def prepare(sh, commands):
    for name in set(re.findall(r"\w+", commands)).intersection(PROGRAMS):
        needs(name)
    if ".mzn" in commands:
        needs("minizinc")
    if "gen:grid:6:6 -k 3 --count" in commands:  # It has too many solutions to list.
        pytest.importorskip("pyganak")
    for folder in "instances", "scripts":
        (sh.folder / folder).symlink_to(ROOT / folder)


def run_examples(sh, code):
    prepare(sh, code)
    assert "warning" not in sh(PRELUDE + code).stderr


def run_session(sh, session):
    """Run each `$ ` line, and compare both of its streams with the lines below it."""
    steps = re.findall(r"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", session)
    assert session.startswith("$ ")
    prepare(sh, " ".join(command for command, _ in steps))
    for command, shown in steps:
        code = 1 if shown.startswith("cnfkit: error:") else 0
        printed = sh(f"exec 2>&1; {PRELUDE}{command}", code=code).stdout
        want, got = (re.sub(r"[ \t]+", " ", text) for text in (shown, printed))
        matches = doctest.OutputChecker().check_output(want, got, doctest.ELLIPSIS)
        assert matches, f"$ {command}\n{printed}"


def test_the_tutorial_prints_what_is_shown(sh):
    (makefile,) = blocks(TUTORIAL, "make")
    (sh.folder / "colours.mk").write_text(makefile)
    run_session(sh, "".join(blocks(TUTORIAL, "console")))


@pytest.mark.thinned(8)
@pytest.mark.parametrize("session", each_block("console"))
def test_a_session_prints_what_is_shown(sh, session):
    run_session(sh, session)


@pytest.mark.thinned(2)
@pytest.mark.parametrize("code", each_block("sh"))
def test_a_shell_example_runs(sh, code):
    run_examples(sh, code)


@pytest.mark.parametrize("code", each_block("python"))
def test_a_python_example_runs(file, code):
    runpy.run_path(str(file(code, "example.py")))


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.stem)
def test_a_python_session_prints_what_is_shown(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(verbose=False).run(examples).failed == 0


def test_the_toy_problem_is_the_one_that_is_tested():
    shown = blocks(ROOT / "docs/reference/plugins.md", "python")[0]
    assert shown == (ROOT / "tests/queens.py").read_text("utf-8").partition("\n\n")[2]


@pytest.mark.thinned(2)
@pytest.mark.parametrize("command", sweep(COMMANDS, quick=["color", "solve"]))
def test_short_help_fits_a_screen_and_full_help_ends_with_examples(sh, command):
    text = sh(f"COLUMNS=100 cnfkit {command} --help").stdout
    assert len(sh(f"COLUMNS=80 cnfkit {command} -h").stdout.splitlines()) <= 30
    run_examples(sh, text.partition("Examples:\n")[2] or "false")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    broken = [
        (path, anchor)
        for path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]
    assert broken == []


def test_the_index_lists_every_page():
    listed = {path for path, _ in links(INDEX)}
    assert set(PAGES) - listed == {ROOT / "README.md", INDEX}


def test_every_public_name_is_in_the_manual():
    pages = "docs/own-problem/python.md", "docs/own-problem/models.md", "docs/reference/plugins.md"
    text = "".join((ROOT / page).read_text("utf-8") for page in pages)
    assert [name for name in cnfkit.__all__ if name not in text] == ["__version__"]


def test_completion(sh):
    line = "_CNFKIT_COMPLETE=bash_complete COMP_WORDS='cnfkit color --amo lad' COMP_CWORD=3 cnfkit"
    assert sh(line).stdout.split() == ["plain,ladder"]
