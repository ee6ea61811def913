"""Fuzz the readers with atheris: any bytes must give a result or a cnfkit error.

    pip install atheris
    python scripts/fuzz.py graph -max_total_time=60 [FOLDER OF SAMPLES]

Run it with no arguments for the names of the readers. The rest goes to libFuzzer. The reader
`graph` finds the format itself, and so tries every format of table.
"""

import io
import sys
import tempfile
import warnings
import zipfile
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages

import atheris

with atheris.instrument_imports(include=["cnfkit"]):
    import cnfkit
    from cnfkit.dimacs.answer import read_answer
    from cnfkit.experiments.results import read_results
    from cnfkit.experiments.study import Study
    from cnfkit.graphs.read.formats import FORMATS
    from cnfkit.problems.stable_matching.read.matchings import read_matching
    from cnfkit.text.source import Source

    # Readers are imported when they are needed, which would be too late to instrument them.
    for package in "dimacs", "graphs", "problems", "tables", "text":
        folder = import_module(f"cnfkit.{package}").__path__
        for module in walk_packages(folder, f"cnfkit.{package}."):
            import_module(module.name)

MARKET = cnfkit.market_from({"a": ["x"], ("b", "c"): [("x", None)]}, {"x": ["a", "b"]})


def study(path):
    parameters, rows = read_results(str(path))
    return rows and Study(parameters, rows).ranking()


def graphs(path, **options):
    for graph in cnfkit.read_graphs(path, **options):
        assert graph.origin.format in FORMATS


def as_each_table(path):
    for name in (name for name, entry in FORMATS.items() if entry.is_table):
        for columns in (), (2, 1):
            with suppress(cnfkit.CnfkitError):
                graphs(path, format=name, columns=columns)


def sheet(path):
    """The bytes are a sheet's XML, since a damaged zip archive would get no further than that."""
    import openpyxl

    blank, cells = io.BytesIO(), path.read_bytes()
    openpyxl.Workbook().save(blank)
    with zipfile.ZipFile(blank) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, cells if name.endswith("sheet1.xml") else old.read(name))
    graphs(path)


def beside(path):
    """As each table that may stand beside a graph, or beside the residents' choices."""
    graph, choices = cnfkit.read_graph("gen:complete:3"), path.with_name("choices.csv")
    choices.write_text("Name,1st choice,2nd choice\na,x,y\nb,x,\nc,y,x\n")
    for read in cnfkit.read_allowed, cnfkit.read_weights:
        with suppress(cnfkit.CnfkitError):
            read(path, graph)
    with suppress(cnfkit.CnfkitError):
        cnfkit.read_market(path, capacity=1, format="table")
    cnfkit.read_market(choices, hospitals=path)


def flatzinc(path):
    cnfkit.encode(cnfkit.ConstraintModel(cnfkit.read_model(path)), max_clauses=2000)


READERS = {
    "graph": graphs,
    **{name: partial(graphs, format=name) for name in FORMATS},
    "tables": as_each_table,
    "beside": beside,
    "sheet": sheet,
    "archive": lambda path: Source(path).text(),
    "cnf": lambda path: list(cnfkit.read_cnf(path).formula),
    "opb": lambda path: cnfkit.encode(cnfkit.PseudoBoolean(cnfkit.read_constraints(path, "opb"))),
    "answer": lambda path: read_answer(Source(path).blocks(), "output"),
    "market": lambda path: cnfkit.encode(cnfkit.StableMatching(cnfkit.read_market(path))),
    "matching": lambda path: read_matching(path, MARKET),
    "program": lambda path: cnfkit.RegisterAllocation(cnfkit.read_program(path), 2).trivial(),
    "formula": lambda path: cnfkit.encode(cnfkit.Propositional(cnfkit.read_formula(path))),
    "flatzinc": flatzinc,
    "results": study,
}


def main():
    if len(sys.argv) < 2 or sys.argv[1] not in READERS:
        sys.exit(f"name a reader: {', '.join(READERS)}")
    read = READERS[sys.argv.pop(1)]
    warnings.simplefilter("ignore")
    with tempfile.NamedTemporaryFile() as scratch:
        path = Path(scratch.name)

        def attempt(data):
            path.write_bytes(data)
            with suppress(cnfkit.CnfkitError):
                read(path)

        atheris.Setup(sys.argv, attempt)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
