"""Running the installed program as a user would, and choosing which tests run."""

import json
import os
import shutil
import subprocess
import sysconfig
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PATH = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
PROGRAMS = ["cadical", "minisat", "picosat", "cryptominisat5", "clasp", "kissat", "depqbf"]
# Long enough for a loaded machine. No test passes or fails by being quick.
PATIENCE = 120


def needs(program):
    """Skip without the program; or fail, where every program is meant to be installed."""
    if not shutil.which(program, path=PATH):
        if os.environ.get("CNFKIT_REQUIRE_PROGRAMS"):
            pytest.fail(f"{program} is not installed")
        pytest.skip(f"{program} is not installed")


def sweep(cases, quick):
    """Cases for `parametrize`. Those not in `quick` are left to `make test-long`."""
    cases = list(cases)
    assert all(case in cases for case in quick)
    return [
        pytest.param(
            *(case if isinstance(case, tuple) else [case]),
            marks=() if case in quick else pytest.mark.slow,
        )
        for case in cases
    ]


def wait_for(condition):
    give_up = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.01)
    return value


def alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


def descendants(pid):
    """The command line of each process below `pid`, by its number."""
    listing = subprocess.run(["ps", "-ww", "-eo", "pid=,ppid=,args="], capture_output=True)
    rows = [line.split(None, 2) for line in listing.stdout.decode(errors="replace").splitlines()]
    found, parents = {}, {pid}
    while children := {int(row[0]): row[-1] for row in rows if int(row[1]) in parents}:
        found |= children
        parents = set(children)
    return found


class Shell:
    def __init__(self, folder):
        self.folder = folder
        self.scratch = folder / "scratch"
        self.scratch.mkdir()
        self.environment = os.environ | {"PATH": PATH, "TMPDIR": str(self.scratch)}

    def start(self, line):
        return subprocess.Popen(
            ["bash", "-o", "pipefail", "-c", line],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )

    def __call__(self, line, code=0, stdin=""):
        with self.start(line) as process:
            try:
                stdout, stderr = process.communicate(stdin, timeout=PATIENCE)
            finally:
                process.kill()
        assert "Traceback" not in stderr, stderr
        assert process.returncode == code, stderr
        assert not list(self.scratch.iterdir()), "a temporary file was left"
        return subprocess.CompletedProcess(line, code, stdout, stderr)

    def json(self, line, **settings):
        return json.loads(self(f"{line} --json", **settings).stdout)

    def error(self, line, **settings):
        """The one message of a command that must fail, having printed nothing else."""
        done = self(line, code=1, **settings)
        assert done.stdout == ""
        (message,) = done.stderr.splitlines()
        assert message.startswith("cnfkit: error: ")
        return message

    def script(self, name, body):
        path = self.folder / name
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
        return f"./{name}"
