"""Fail if modules of cnfkit import each other in a circle, even from within a function."""

import sys
from graphlib import CycleError, TopologicalSorter

import grimp


def main() -> None:
    graph = grimp.build_graph("cnfkit", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        sys.exit(f"A circle of imports: {' -> '.join(reversed(error.args[1]))}")


if __name__ == "__main__":
    main()
