"""Plots as PNG. Curves differ in marker as well as in colour, so that they survive a printer."""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from compare.bench.results import Timing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which the colour-blind can tell apart, and two more.
_COLOURS = "#d55e00 #e69f00 #56b4e9 #0072b2 #000000 #009e73 #cc79a7 #888888 #7a4b00".split()  # noqa: SIM905
_MARKERS = "ov^sD<>PX"


class Curves(NamedTuple):
    """A panel. A figure that holds undecided runs is drawn hollow, and None is left out."""

    measure: str
    figures: Mapping[str, Sequence[Timing | None]]


def sweep(title: str, axis: str, places: Sequence[float], *panels: Curves) -> bytes:
    figure, all_axes = _figure(title, len(panels))
    names = list(dict.fromkeys(name for panel in panels for name in panel.figures))
    for axes, panel in zip(all_axes, panels, strict=True):
        for name, figures in panel.figures.items():
            drawn = [(x, y) for x, y in zip(places, figures, strict=True) if y is not None]
            _curve(axes, drawn, name, _style(names.index(name)))
        axes.set(xlabel=axis, ylabel=panel.measure)
        if any(any(figures) for figures in panel.figures.values()):
            axes.set_yscale("log")
        if places[0] > 0 and places[-1] / places[0] >= 50:
            axes.set_xscale("log")
    cut = any(y and y.undecided for panel in panels for ys in panel.figures.values() for y in ys)
    return _png(figure, "hollow: with undecided runs" if cut else None)


def cactus(title: str, total: int, panels: Mapping[str, Mapping[str, Sequence[float]]]) -> bytes:
    """For each measure and contender, the times of the instances that it decided."""
    figure, all_axes = _figure(title, len(panels))
    names = list(dict.fromkeys(name for times in panels.values() for name in times))
    for axes, (measure, times) in zip(all_axes, panels.items(), strict=True):
        for name, seconds in times.items():
            counts = range(1, len(seconds) + 1)
            axes.plot(
                counts, sorted(seconds), label=name, markersize=3, **_style(names.index(name))
            )
        axes.set(xlabel=f"instances decided, of {total}", ylabel=measure, xlim=(0, total + 1))
        axes.locator_params(axis="x", integer=True)
        if any(times.values()):
            axes.set_yscale("log")
    return _png(figure)


def _curve(axes: Axes, drawn: list[tuple[float, Timing]], name: str, style: dict[str, Any]) -> None:
    axes.plot([x for x, _ in drawn], [y.seconds for _, y in drawn], label=name, **style)
    cut = [(x, y.seconds) for x, y in drawn if y.undecided]
    if cut:
        axes.plot(*zip(*cut, strict=True), linestyle="none", markerfacecolor="white", **style)


def _style(position: int) -> dict[str, Any]:
    colour, marker = _COLOURS[position % len(_COLOURS)], _MARKERS[position % len(_MARKERS)]
    return {"color": colour, "marker": marker, "linewidth": 1.2}


def _figure(title: str, panels: int) -> tuple[Figure, list[Axes]]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(2.4 + 4 * panels, 3.6), dpi=90, layout="constrained")
    figure.suptitle(title, parse_math=False)
    all_axes = [figure.add_subplot(1, panels, position + 1) for position in range(panels)]
    for axes in all_axes:
        axes.grid(alpha=0.25)
    return figure, all_axes


def _png(figure: Figure, note: str | None = None) -> bytes:
    curves: dict[str, Any] = {}
    for axes in figure.axes:
        handles, names = axes.get_legend_handles_labels()
        curves |= dict(zip(names, handles, strict=True))
    labels = [name.replace("$", r"\$") for name in curves]
    place: Any = "outside right center"
    figure.legend(curves.values(), labels, loc=place, frameon=False, title=note, title_fontsize=8)
    image = io.BytesIO()
    figure.savefig(image, format="png")
    return image.getvalue()
