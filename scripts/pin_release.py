"""Record the interface of a release in tests/released/, where a test holds later code to it.

Usage: python scripts/pin_release.py CHECKOUT

CHECKOUT is a git checkout of the release, and the record is named after its commit.
"""

import json
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

from tests.released.probe import observe  # noqa: E402
from tests.released.subjects import INPUTS, METHODS, SUBJECTS  # noqa: E402

WIDTH = 120


def formatted(value, indent=""):
    """Sorted JSON, in which whatever is short takes one line."""
    line = json.dumps(value, sort_keys=True)
    if len(indent + line) <= WIDTH or not isinstance(value, dict | list):
        return line
    inner = indent + "  "
    if isinstance(value, dict):
        items = [f"{json.dumps(key)}: {formatted(value[key], inner)}" for key in sorted(value)]
    else:
        items = [formatted(item, inner) for item in value]
    return f"{line[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{line[-1]}"


def main(checkout):
    commit = subprocess.check_output(["git", "-C", checkout, "rev-parse", "HEAD"], text=True)
    pins = {name: observe(checkout, INPUTS, name, SUBJECTS[name]) for name in SUBJECTS}
    pins["public names"] |= observe(checkout, INPUTS, "public names", METHODS)
    path = ROOT / "tests" / "released" / f"{commit[:7]}.json"
    path.write_text(formatted({"inputs": INPUTS, "pins": pins}) + "\n", encoding="utf-8")
    print(path)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
