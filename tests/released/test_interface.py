"""Whatever a release offered is still offered. `scripts/pin_release.py` writes the records."""

import json
import os
import re
from difflib import ndiff
from pathlib import Path

import pytest

import cnfkit
from tests.released.probe import SECTIONS, observe

ROOT = Path(cnfkit.__file__).parent.parent
RECORDS = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*.json"))
}
# A default formula may get better. The first record pinned some, and these have changed since.
IMPROVED = {"pigeonhole 6 3 --capacity 2", "clique gen:gnp:40:0.5:2 -k 6 --seed 7"}


def breaches(pinned, present, path=()):
    """Dictionaries and lists may grow, except that nothing more may become required."""
    where = " / ".join(path)
    if isinstance(pinned, dict) and isinstance(present, dict):
        for key, value in pinned.items():
            if key in present:
                yield from breaches(value, present[key], (*path, key))
            else:
                yield f"{where}: {key} is gone"
    elif isinstance(pinned, list) and isinstance(present, list):
        if path[-1] == "required":
            yield from (f"{where}: {item} is new" for item in present if item not in pinned)
        else:
            yield from (f"{where}: {item} is gone" for item in pinned if item not in present)
    elif present is None:
        yield f"{where} is gone"
    elif pinned != present and "\n" in str(pinned):
        lines = ndiff(pinned.splitlines(keepends=True), str(present).splitlines(keepends=True))
        yield f"{where}: {[line for line in lines if line[0] in '+-']}"
    elif pinned != present:
        yield f"{where}: {pinned!r} became {present!r}"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the probe forks")
@pytest.mark.parametrize(
    ("release", "section"),
    [(release, section) for release in RECORDS for section in RECORDS[release]["pins"]],
)
def test_the_release_is_still_offered(release, section):
    inputs, pinned = RECORDS[release]["inputs"], RECORDS[release]["pins"][section]
    if section == "formulas":
        pinned = {line: digest for line, digest in pinned.items() if line not in IMPROVED}
    found = list(breaches(pinned, observe(ROOT, inputs, section, list(pinned))))
    assert not found, "\n".join(found)


def test_no_formula_in_a_named_encoding_is_excused():
    assert not any(re.search("--(amo|card|pb|encoding|method)", line) for line in IMPROVED)


def test_every_section_is_pinned():
    assert {section for record in RECORDS.values() for section in record["pins"]} == set(SECTIONS)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"new": 1, "choices": ["a", "b"], "required": []}, []),
        ({"choices": ["b"]}, ["f / choices: a is gone"]),
        ({"required": ["x", "y"]}, ["f / required: y is new"]),
        ({"k": {"default": "1"}}, ["f / k / default: '0' became '1'"]),
        ({"k": {}}, ["f / k: default is gone"]),
        ({"k": None}, ["f / k is gone"]),
    ],
)
def test_only_additions_pass(change, expected):
    pinned = {"choices": ["a"], "required": ["x"], "k": {"default": "0"}}
    assert list(breaches({"f": pinned}, {"f": pinned | change})) == expected
