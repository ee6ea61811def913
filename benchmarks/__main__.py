"""Take the figures of docs/performance.md again, and print its tables. It needs Linux.

Progress goes to the standard error. The exit code is 1 if an answer is wrong or cnfkit fails.
"""

import argparse
import compileall
import os
import platform
import re
import shutil
import sys
import sysconfig
import tempfile
from importlib import import_module
from pathlib import Path

import cnfkit
from benchmarks.bench import OWN, Bench
from benchmarks.peers import NAMES

PARTS = [
    "writing",
    "reading",
    "startup",
    "optima",
    "opb",
    "certificates",
    "allocation",
    "registers",
    "cubes",
    "race",
    "models",
    "minizinc",
]
PEER_NAMES = f"{', '.join(NAMES)}, or {OWN}-LABEL for another {OWN}"


def peer(text: str) -> tuple[str, Path]:
    given, _, path = text.partition("=")
    name = {name.lower(): name for name in NAMES}.get(given.lower(), given)
    if name not in NAMES and not name.startswith(f"{OWN}-"):
        raise argparse.ArgumentTypeError(f"the name must be one of {PEER_NAMES}")
    kind, mode = ("solver configuration", os.R_OK) if name == "Picat" else ("program", os.X_OK)
    if not (program := shutil.which(os.path.expanduser(path), mode)):
        raise argparse.ArgumentTypeError(f"{path!r} is not a {kind}")
    return name, Path(program).absolute()


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("corpus", type=Path, help="the folder of public instances")
    add("--parts", nargs="+", choices=PARTS, default=PARTS, metavar="PART", help=", ".join(PARTS))
    add(
        "--peer",
        type=peer,
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME=PATH",
        help=f"{PEER_NAMES}. The path of CliColCom is that of its new-loop.sh, of CPMpy a Python "
        "that has it, and of Picat a solver configuration (.msc)",
    )
    add("--challenge", type=Path, metavar="DIR", help="a copy of MiniZinc/mzn-challenge")
    add("--parallel", type=int, default=1, metavar="N", help="jobs at a time, each on its own core")
    add("--rows", type=Path, metavar="FILE", help="append each run, and skip those already there")
    add("--seconds", type=float, default=10.0, help="the limit of a search (default: 10)")
    add("--only", nargs="+", default=[""], metavar="TEXT", help="instances with this in the path")
    given = parser.parse_args()
    for folder in given.corpus, given.challenge:
        if folder and not folder.is_dir():
            parser.error(f"{folder} is not a folder")
    if not 1 <= given.parallel <= len(os.sched_getaffinity(0)):
        parser.error("--parallel must be between 1 and the number of cores")
    if given.seconds <= 0:
        parser.error("--seconds must be positive")
    return given


def machine(parallel: int) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (
        f"Machine: {model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, `--parallel {parallel}`.\n"
    )


def main() -> None:
    given = parse()
    programs = {OWN: Path(sysconfig.get_path("scripts"), OWN), **dict(given.peer)}
    # An installed copy has its bytecode, and a checkout without it starts far more slowly.
    compileall.compile_dir(cnfkit.__path__[0], quiet=1)
    print(machine(given.parallel))
    with tempfile.NamedTemporaryFile() as scratch:
        rows = given.rows or Path(scratch.name)
        rows.touch()
        corpus, challenge = given.corpus.resolve(), given.challenge
        bench = Bench(corpus, programs, given.parallel, rows, given.seconds, given.only, challenge)
        try:
            for part in given.parts:
                import_module(f"benchmarks.parts.{part}").measure(bench)
        except FileNotFoundError as error:
            bench.faults.append(f"{error.filename} is missing")
        except KeyboardInterrupt:
            bench.faults.append("interrupted")
    sys.exit("\n".join(bench.faults) or None)


if __name__ == "__main__":
    main()
