"""How a command line is split, here and on a simulated Windows."""

import shlex
from types import SimpleNamespace

import pytest

from cnfkit.solvers.programs import Program
from cnfkit.support import commands
from cnfkit.support.errors import InputError


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(commands, "sys", SimpleNamespace(platform="win32"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (r"C:\bin\kissat.exe -q {cnf}", [r"C:\bin\kissat.exe", "-q", "{cnf}"]),
        (r'"C:\Program Files\s.exe" --in="a b\"', [r"C:\Program Files\s.exe", "--in=a b\\"]),
        (r"\\host\O'Neil\s.exe 'a b' #1", [r"\\host\O'Neil\s.exe", "a b", "#1"]),
    ],
)
def test_windows_keeps_backslashes_and_drops_quotes(windows, line, words):
    assert Program.from_command_line(line).command == tuple(words)
    assert commands.split_command(shlex.join(words)) == words


def test_an_open_quote_is_refused(windows):
    with pytest.raises(InputError, match="no closing quotation"):
        Program.from_command_line(r'"C:\s.exe')


def test_a_backslash_escapes_elsewhere():
    assert commands.split_command(r"my\ solver 'a b'") == ["my solver", "a b"]
