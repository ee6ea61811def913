"""Which words of a command line are files that a Dask worker must be sent."""

import pytest

from cnfkit.cli.experiments import find_inputs
from cnfkit.cli.main import cnfkit as program
from cnfkit.cli.parsing import command
from cnfkit.support.parameters import Option


@pytest.fixture(autouse=True)
def files(file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "g", "w", "3", "a=b", "-", "color", "ladder":
        file("", name)


def marked(line):
    words, places = find_inputs(line.split())
    return " ".join(f"<{word}>" if index in places else word for index, word in enumerate(words))


@pytest.mark.parametrize(
    "expected",
    [
        "clique <g> --weights <w>",
        "color -k 3 <3> --amo ladder",
        "color --solve -- <color>",
        "color <g> --proof w --proof-formula w --certificate w --checkpoint w --draw w",
        "color absent --allowed=absent",
        "generate subgraph <g> <w>",
        "formula -e g",
        "solve -",
        "color --nonsense g",
        "nonsense g",
    ],
)
def test_only_inputs_are_sent(expected):
    assert marked(expected.replace("<", "").replace(">", "")) == expected


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("--extra w", "--extra <w>"),
        ("--extra=w", "--extra <w>"),
        ("--extra=a=b", "--extra <a=b>"),
        ("-x w", "-x <w>"),
        ("-xw", "-x <w>"),
        ("-qxw", "-qx <w>"),
    ],
)
def test_each_spelling_of_an_option(monkeypatch, line, expected):
    declared = {
        "extra": Option(name="extra", flags="-x --extra", reads=True, default=None),
        "quiet": Option(name="quiet", flags="-q", type=bool, default=False),
    }
    toy = command("solve", "", [], declared, print)
    monkeypatch.setattr(program, "get_command", lambda *_: toy)
    assert marked(f"solve {line}") == f"solve {expected}"
