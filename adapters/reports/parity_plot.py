"""A fitted system against the solver."""

from typing import Any

from basesimp.adapters.files.writing import PathLike
from basesimp.adapters.studies.fitting import Fit

from .fonts import drawing_style
from .pictures import ShownFigure, write_figure


def plot_fit(fit: Fit, path: PathLike | None = None) -> Any:
    """Draw the parity plot of each factor, at the points that the fit did not use.

    It writes the `path` and returns it. Where no file is named, it returns matplotlib's figure.
    """
    with drawing_style():
        figure = ShownFigure((8, 7.5), layout="constrained")
        figure.suptitle(fit.system.name + ("" if fit.is_good else ": a poor fit"))
        for axes, name in zip(figure.subplots(2, 2).flat, fit.errors, strict=True):
            solved, fitted = getattr(fit.solved, name), getattr(fit.fitted, name)
            axes.axline((solved.mean(), solved.mean()), slope=1, color="black", linewidth=0.6)
            axes.plot(solved, fitted, ".", markersize=3)
            title = f"{name}, {'rad' if name == 'phase' else 'W/K'}"
            axes.set(title=title, xlabel="2d solver", ylabel="correlation")
            axes.set_aspect("equal", adjustable="datalim")
        return figure if path is None else write_figure(figure, path)
