"""Solving once.

Each is a whole command, on `examples/basement.toml` in Chicago's weather. Only the second run has
the store on. The drawing is what a plot and a report add to that second run, which solves nothing.
"""

import os

from measuring import Figure, in_turns, scratch

from tests.helpers.support import BASESIMP, CHICAGO, EXAMPLES, execute


def figures():
    folder = scratch()
    stored = os.environ | {"BASESIMP_CACHE": str(folder / "store")}
    drawings = ("--plot", folder / "a.png", "--report", folder / "a.html")

    def run(*words, **options):
        command = (BASESIMP, "run", EXAMPLES / "basement.toml", "--weather", CHICAGO, *words)
        return lambda: execute(*command, **options)

    correlations, first, second, first_drawn, second_drawn = in_turns(
        run(),
        run("--engine=3d"),
        run("--engine=3d", env=stored),
        run("--engine=3d", *drawings),
        run("--engine=3d", *drawings, env=stored),
        repeats=5,
    )
    title = "A second `3d` run, over a run by the correlations"
    yield Figure(
        title, second / correlations, "×", 2, f"{second:.2f} s; the first took {first:.2f}"
    )
    drawing = second_drawn - second
    title = "A first `3d` run with a plot and a report, less the drawing, over the run alone"
    detail = f"{first_drawn:.2f} s, of which {drawing:.2f} is drawing"
    yield Figure(title, (first_drawn - drawing) / first, "×", 1.3, detail)
