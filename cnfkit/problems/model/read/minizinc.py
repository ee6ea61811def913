"""Working with the program minizinc: its configuration for cnfkit, and flattening a model."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from cnfkit.modelling.sentence import Sentence
from cnfkit.problems.model.read.flatzinc import parse_flatzinc
from cnfkit.support.errors import InputError, OutputError, warn
from cnfkit.support.version import __version__
from cnfkit.text.source import Source

_LIBRARY = Path(__file__).resolve().parent.parent / "library"
# A variable that flattening has fixed is left out of the FlatZinc, and has a line in the output.
_FIXED = re.compile(r"^(?:int|bool|set of int): (\w+) = ([-0-9.,{}]+|true|false);$", re.MULTILINE)


def minizinc_solver(*, install: bool = False) -> Path:
    """Write a configuration for `minizinc --solver PATH`, and return its path.

    With `install`, it goes where minizinc looks, so that `--solver cnfkit` finds it.
    """
    text = _configuration()
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "cnfkit")
    folder = cache / hashlib.sha256(text.encode()).hexdigest()[:12]
    if install:
        home = Path(os.environ.get("APPDATA", "")) / "MiniZinc"
        folder = (home if sys.platform == "win32" else Path.home() / ".minizinc") / "solvers"
    path = folder / "cnfkit.msc"
    try:
        if not (path.exists() and path.read_text() == text):
            folder.mkdir(parents=True, exist_ok=True)
            (draft := folder / f"cnfkit.{os.getpid()}").write_text(text)
            draft.replace(path)
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror}") from None
    return path


def read_minizinc(path: str, data: Sequence[str], define: Mapping[str, str]) -> Sentence:
    """Each of the model's own variables is shown, whatever its output item says."""
    for file in path, *data:
        Source(file).start()  # A missing file gets the usual message.
    if not (program := shutil.which("minizinc")):
        remedy = (
            "install it with 'apt install minizinc', 'brew install minizinc' or from minizinc.org"
        )
        raise InputError(f"a .mzn file needs the program minizinc; {remedy}", path)
    with tempfile.TemporaryDirectory(prefix="cnfkit-") as scratch:
        solver, flat, output = (Path(scratch, f"cnfkit.{end}") for end in ("msc", "fzn", "ozn"))
        solver.write_text(_configuration())
        command = [program, "-c", "--solver", str(solver), "--output-mode", "dzn"]
        command += ["--fzn", str(flat), "--ozn", str(output)]
        command += [os.path.join(".", file) for file in (path, *data)]
        command += [word for name, text in define.items() for word in ("-D", f"{name}={text};")]
        done = subprocess.run(command, input="", capture_output=True, errors="replace")
        code = done.returncode
        said = " ".join(re.sub(r"(?m)^\s*\^+$", "", done.stderr or done.stdout).split())[:1000]
        if code or not flat.exists():
            raise InputError(f"minizinc cannot flatten it: {said or f'exit code {code}'}", path)
        if said:
            warn(f"minizinc says: {said}", path)
        printing = output.read_text(errors="replace")
        fixed = {name: x for name, x in _FIXED.findall(printing) if f'"{name} = ' in printing}
        return parse_flatzinc(Source(flat).text(), f"{path}, flattened", fixed)


def _configuration() -> str:
    # minizinc follows links, which would take Python out of its virtual environment.
    folders = [str(_LIBRARY.parents[3]), *filter(os.path.isabs, sys.path[1:])]
    start = f"import sys; sys.path[:] = {folders!r}; from cnfkit.__main__ import main; main()"
    settings = {
        "id": "org.cnfkit.cnfkit",
        "name": "cnfkit",
        "description": "Encodes a model as CNF for a SAT solver, and checks each solution",
        "version": __version__,
        "mznlib": str(_LIBRARY),
        "executable": [sys.executable, "-c", start, "minizinc-solver"],
        "tags": ["int", "sat"],
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t"],
        "extraFlags": [
            *(
                [f"--{name}", "An encoding of cnfkit's", "string", "auto"]
                for name in ("int", "amo", "card", "pb")
            ),
            ["--sat-solver", "See 'cnfkit list solvers'", "string", ""],
        ],
        "supportsMzn": False,
        "supportsFzn": True,
        "needsSolns2Out": True,
    }
    return json.dumps(settings, indent=2, ensure_ascii=False) + "\n"
