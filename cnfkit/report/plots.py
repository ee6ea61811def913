"""Plots of an experiment: time against a parameter, and a cactus plot."""

from collections import defaultdict
from statistics import median
from typing import Any

from cnfkit.experiments.rows import Row
from cnfkit.experiments.study import Study, is_solved, seconds
from cnfkit.report.canvas import canvas, color, dash, marker

_LEAST_SECONDS = 1e-3


def plot(study: Study, path: str, against: str | None = None) -> None:
    """Two panels, or only the cactus if no parameter can serve as an axis."""
    against = against or study.axis()
    with canvas(path, 11 if against else 6, 4.5) as page:
        panels = page.subplots(1, 2 if against else 1, squeeze=False)[0]
        if against:
            _times(panels[0], study, against)
        for index, (name, rows) in enumerate(study.groups(study.settings).items()):
            times = sorted(max(seconds(row), _LEAST_SECONDS) for row in rows if is_solved(row))
            panels[-1].plot(range(1, len(times) + 1), times, **_style(index, name))
        panels[-1].set(xlabel="runs solved", title="Runs solved within a time")
        panels[-1].locator_params(axis="x", integer=True)
        panels[-1].legend(loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False)
        for panel in panels:
            panel.set(yscale="log", ylabel="seconds")
            panel.yaxis.set_major_formatter("{x:g}")
            panel.yaxis.set_minor_formatter(_twos_and_fives)
            panel.grid(alpha=0.3)
            panel.spines[["top", "right"]].set_visible(False)


def _times(panel: Any, study: Study, against: str) -> None:
    """Plot the median time at each value. It is a cross unless most of its runs were solved."""
    numeric = study.is_numeric(against)
    places = {row[against]: None for row in study.rows}
    place = {value: float(value) if numeric else index for index, value in enumerate(places)}
    lines = study.groups([name for name in study.settings if name != against])
    for index, (name, rows) in enumerate(lines.items()):
        points: defaultdict[float, list[Row]] = defaultdict(list)
        for row in rows:
            points[place[row[against]]].append(row)
        solved = [x for x in sorted(points) if 2 * sum(map(is_solved, points[x])) > len(points[x])]
        height = {x: max(median(map(seconds, points[x])), _LEAST_SECONDS) for x in points}
        panel.plot(solved, [height[x] for x in solved], **_style(index, name))
        failed = sorted(points.keys() - solved)
        panel.plot(failed, [height[x] for x in failed], "x", color=color(index), markersize=9)
    if numeric:
        panel.locator_params(axis="x", integer=True)
    else:
        panel.set_xticks(list(place.values()), list(place), rotation=30, ha="right")
    if study.time_limit:
        panel.axhline(study.time_limit, color="grey", linestyle="dotted")
    if against in study.settings and len(lines) > 1:
        panel.legend(frameon=False)
    panel.set(xlabel=against, title="Median time; a cross is a run left unsolved")


def _twos_and_fives(value: float, _: object) -> str:
    return f"{value:g}" if f"{value:e}"[0] in "25" else ""


def _style(index: int, name: str) -> dict[str, Any]:
    line = {"color": color(index), "linestyle": dash(index), "label": f" {name}"}
    return {**line, "marker": marker(index), "markersize": 4}
