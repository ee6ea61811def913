"""How to call the other solvers, and how to read their answers."""

import re
from pathlib import Path

from benchmarks.process import Facts, Run, run

NAMES = "CNFgen", "CaDiCaL", "CliColCom", "MoMC", "clasp", "Kissat", "PBLib", "CPMpy", "Picat"


def optimum(value: str) -> Facts:
    return {"status": "OPTIMAL", "lower_bound": int(value), "upper_bound": int(value)}


def clicolcom(script: Path, graph: Path, seconds: float) -> Run:
    """`script` is new-loop.sh, which finds its programs in the working directory."""

    def read(output: str) -> Facts:
        found = re.search(r"found chromatic number: (\d+)", output)
        return optimum(found[1]) if found else {}

    return run("bash", script, graph, limit=seconds, read=read, folder=script.parent)


def momc(program: Path, graph: Path, seconds: float) -> Run:
    def read(output: str) -> Facts:
        found = re.search(r"(?m)^s Instance .* Max_CLQ (\d+)", output)
        return optimum(found[1]) if found else {}

    return run(program, graph, limit=seconds, read=read, success=(1,))


def clasp(program: Path, constraints: Path, seconds: float) -> Run:
    def read(output: str) -> Facts:
        if "\ns OPTIMUM FOUND" in output:
            return optimum(re.findall(r"(?m)^o (-?\d+)", output)[-1])
        found = re.search(r"(?m)^s (SAT|UNSAT)ISFIABLE", output)
        return {"status": found[1]} if found else {}

    return run(program, constraints, limit=seconds, read=read, success=(0, 10, 20, 30))


SOLVERS = {"CliColCom": clicolcom, "MoMC": momc, "clasp": clasp}
