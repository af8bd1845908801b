"""The stepped field's temperatures, for pictures."""

from collections.abc import Sequence

from basesimp.dynamics.model import Model

from ..linear.solution import solutions_of
from ..linear.temperatures import Snapshot, Snapshots
from .model import FieldModel


def field_snapshots(model: Model, indices: Sequence[int], times: Sequence[float]) -> Snapshots:
    """The sections of some of the case's foundations at `times`, in s from 1 January."""
    assert isinstance(model, FieldModel)
    snapshots: Snapshots = {index: [] for index in indices}
    for solution, section, year in zip(
        solutions_of(model), model.sections, model.field_year.corrections, strict=True
    ):
        if (index := solution.problem.parts[0].index) not in snapshots:
            continue
        (x, y), on_mesh = solution.problem.axes, section.cells.network.on_mesh
        fields = {time: year.state_at(round(time / model.time_step))[0] for time in times}
        snapshots[index].append([Snapshot.of(t, x, y, on_mesh(fields[t])) for t in times])
    return snapshots
