"""What a person sees, on a pseudo-terminal."""

import os
import pty
import re
import subprocess
from contextlib import suppress

import cnfkit


def on_terminal(sh, line, **environment):
    ours, theirs = pty.openpty()
    environment = sh.environment | {"TERM": "xterm", "COLUMNS": "80"} | environment
    streams = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    with subprocess.Popen(["bash", "-c", line], cwd=sh.folder, env=environment, **streams):
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while piece := os.read(ours, 4096):
                shown += piece
    os.close(ours)
    return shown.decode()


def test_names_show_as_typed(sh):
    names = ["[bold]x", "[/]", ":smile:", "\x1b[2J"]
    cnfkit.write(cnfkit.Coloring(cnfkit.Graph.from_edges([], names), 1), sh.folder / "f.cnf")
    shown = on_terminal(sh, "cnfkit solve f.cnf")
    assert "[bold]x, [/], :smile:, \\x1b[2J" in shown
    assert "\x1b[2J" not in shown


def test_colour_can_be_turned_off(sh):
    line, green = "cnfkit pigeonhole 3 3 --solve", re.compile(r"\x1b\[[0-9;]*32m")
    assert green.search(on_terminal(sh, line))
    assert not green.search(on_terminal(sh, line, NO_COLOR="1"))
    assert "\x1b" not in on_terminal(sh, f"{line} --plain")


def test_progress_names_the_solver(sh):
    assert "cadical195 on" in on_terminal(sh, "cnfkit pigeonhole 30 --amo binary --timeout 2")


def test_solve_does_not_wait_for_typing(sh):
    assert "Give CNF, or pipe it in" in on_terminal(sh, "cnfkit solve")


def test_the_footer_names_a_solver_only_if_one_ran(sh):
    assert "cadical195" in on_terminal(sh, "cnfkit color gen:complete:4 -k 4 --solve -o - 2>&-")
    assert "cadical195" not in on_terminal(sh, "cnfkit color gen:complete:4 --solve 2>&-")
