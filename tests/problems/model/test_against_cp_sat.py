"""Whole random models, too large for brute force, have the optimum that CP-SAT finds."""

import json
import os
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

import cnfkit
from tests.problems.model.building import model_of
from tests.problems.model.oracle import COMPARISONS

pytestmark = pytest.mark.slow

ORTOOLS = Path(sys.prefix, "ortools")  # Where .ci/run installs it.
NAMES = "stuvwxyz"


def random_model(random):
    def values():
        low, size = random.choice([0, 0, -9, 20]), random.choice([3, 12, 40, 150])
        return sorted(random.sample(range(low, low + size + 4), size))

    def number(depth):
        name = random.choice([None, None, "+", "+", "*", "//", "%", "abs", "max", "min", "element"])
        if depth == 0 or name is None:
            return random.choice(NAMES)
        if name in ("//", "%"):
            return name, ("abs", number(depth - 1)), random.randint(1, 9)
        if name == "element":
            return name, ("%", ("abs", number(0)), 3), *(number(depth - 1) for _ in range(3))
        if name == "+":
            return name, *(("*", random.randint(-9, 9), number(depth - 1)) for _ in range(4))
        return (name, number(0), number(0)) if name == "*" else (name, number(depth - 1))

    def comparison():
        return random.choice([*COMPARISONS]), number(2), ("max", number(1), number(0))

    tasks = [x for name in NAMES[:5] for x in (name, random.randint(1, 9), random.randint(1, 3))]
    rules = [("all_different", *(number(1) for _ in range(4))), ("cumulative", 4, *tasks)]
    rules += [comparison(), *(("|", comparison(), comparison()) for _ in range(3))]
    return {name: values() for name in NAMES}, rules, ("+", number(1), number(1), comparison())


@pytest.mark.parametrize("representation", ["auto", "log"])
def test_the_same_optimum(representation):
    if not (ORTOOLS.exists() or os.environ.get("CNFKIT_REQUIRE_PROGRAMS")):
        pytest.skip("OR-Tools is not installed")
    models = [random_model(Random(f"{representation} {seed}")) for seed in range(15)]
    printed = subprocess.check_output(
        [sys.executable, Path(__file__).with_name("cp_sat.py")],
        input=json.dumps(models).encode(),
        env=os.environ | {"PYTHONPATH": str(ORTOOLS)},
    )
    found = [cnfkit.solve(model_of(*model), int=representation, jobs=1) for model in models]
    assert [result.objective for result in found] == json.loads(printed)
    assert sum(result.status == "OPTIMAL" for result in found) > len(models) / 2
