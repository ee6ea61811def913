"""What pictures and plots share: colours, markers, and a figure that is saved atomically."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cnfkit.support.errors import InputError
from cnfkit.support.extras import require_extra
from cnfkit.text.output import open_output

# Okabe and Ito's set, which people with any kind of colour blindness can tell apart. Further
# classes differ in dash or marker. There is one more marker than colours, so that pairs differ.
_COLORS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#000000"]
_MARKERS = "osD^vPXph"
_DASHES = ["solid", "dashed", "dotted", "dashdot"]
_NO_DATE: dict[str, dict[str, None]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {},
}
# A `$` in a name does not start mathematics, and an SVG holds text as characters, not outlines.
_SETTINGS = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "cnfkit",
}


def color(index: int) -> str:
    return _COLORS[index % len(_COLORS)]


def marker(index: int) -> str:
    return _MARKERS[index % len(_MARKERS)]


def dash(index: int) -> str:
    return _DASHES[index // len(_COLORS) % len(_DASHES)]


def picture_format(path: str, option: str) -> str:
    """The format that the path names. Raises if it cannot be drawn, so call it before solving."""
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in _NO_DATE:
        raise InputError(f"{option} needs a name that ends in .svg, .png or .pdf", path)
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError("its folder does not exist", path)
    require_extra("plot", option)
    return kind


@contextmanager
def canvas(path: str, width: float, height: float) -> Iterator[Any]:
    """A matplotlib figure, sized in inches, which is saved when the block ends."""
    kind = picture_format(path, "drawing")
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((width, height), dpi=min(120, 8000 / max(width, height)))
        yield figure
        with open_output(path) as stream:
            figure.savefig(stream, format=kind, metadata=_NO_DATE[kind], bbox_inches="tight")
