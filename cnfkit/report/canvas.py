"""What pictures and plots share: the colours, and a figure that is saved whole or not at all."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cnfkit.support.errors import InputError
from cnfkit.support.extras import require_extra
from cnfkit.text.output import open_output

# Okabe and Ito's set, which people with any kind of colour blindness can tell apart. Beyond it,
# classes differ in dash, or in shape: there is one more shape than colours, so the pairs differ.
_COLORS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#000000"]
_MARKERS = "osD^vPXph"
_DASHES = ["solid", "dashed", "dotted", "dashdot"]
_UNDATED: dict[str, dict[str, None]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {},
}
# Names stay text: no dollar starts mathematics, and an SVG holds characters, not outlines.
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
    """Raises at once if the picture could not be drawn, before any work goes into it."""
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in _UNDATED:
        raise InputError(f"{option} needs a name that ends in .svg, .png or .pdf", path)
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError("its folder does not exist", path)
    require_extra("plot", option)
    return kind


@contextmanager
def canvas(path: str, width: float, height: float) -> Iterator[Any]:
    """A matplotlib figure of so many inches."""
    kind = picture_format(path, "drawing")
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((width, height), dpi=min(120, 8000 / max(width, height)))
        yield figure
        with open_output(path) as stream:
            figure.savefig(stream, format=kind, metadata=_UNDATED[kind], bbox_inches="tight")
