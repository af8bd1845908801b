"""The table of engines: what each one builds, and what it can do.

Nothing else asks for an engine by name. Solvers are imported when they are first called, so that
the correlations start without scipy.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, get_args

from basesimp.correlations.engine import correlation_estimate, correlation_model
from basesimp.description.case import Case, check_case
from basesimp.description.materials import Material
from basesimp.dynamics.assessment import DesignFrost
from basesimp.dynamics.estimate import Estimate
from basesimp.dynamics.floating import settled
from basesimp.dynamics.model import Keep, Model, Progress
from basesimp.dynamics.one_input import with_one_input
from basesimp.dynamics.ports import Ports
from basesimp.errors import InputError, check_choice
from basesimp.units import errors_in

from .ignored_keys import Abilities, key_warnings, without_ignored
from .notebook import shows_progress

if TYPE_CHECKING:
    from basesimp.solver.linear.temperatures import Snapshots


def stored(kind: type, inputs: object, solve: Callable[[], Any]) -> Any:
    """Keep a solution in the store on disk, or take it from there."""
    from .store import keep

    return keep(kind, inputs, solve)


class Engine(Abilities):
    """What every engine does. The defaults are those of one that has no grid.

    `caveat_for_rooms` warns a host that sets the temperatures of several rooms.
    """

    in_words: str
    isotherm_caption = "isotherms of the annual wave"
    caveat_for_rooms = ""

    def build(self, case: Case, progress: Progress | None = None, ports: Ports = "air") -> Model:
        check_choice("ports", ports, get_args(Ports))
        if ports != "air" and not self.has_surfaces:
            raise InputError(f"the {self.name} engine has no surface ports; use --engine 2d or 3d")
        if ports == "filmless" and case.has_floating_rooms:
            raise InputError(
                "a floating room needs its films; use air ports, or set its temperature"
            )
        case = self.prepared(case)
        if ports != "air" and case.inputs == "one" and len(case.rooms) == 1:
            case = case.as_one_room(*case.temperatures.values())
        with errors_in(case.units):
            model = self._model(case, progress, ports, stored)
        is_merged = ports == "air" and case.inputs == "one" and case.rooms and self.is_linear
        return with_one_input(case, model) if is_merged else model

    def estimate(
        self, case: Case, progress: Progress | None = None, keep: Keep = stored
    ) -> Estimate:
        """Find the shape factors and the annual sums, by the quickest way that it has."""
        with errors_in(case.units):
            return self._estimate(self.prepared(case), progress, keep)

    def _model(self, case: Case, progress: Progress | None, ports: Ports, keep: Keep) -> Model:
        raise NotImplementedError

    def _estimate(self, case: Case, progress: Progress | None, keep: Keep) -> Estimate:
        return Estimate.of(self._model(case, progress, "air", keep))

    def snapshots(
        self, case: Case, model: Model, indices: Sequence[int], times: Sequence[float]
    ) -> "Snapshots":
        """Find the temperatures in some foundations' sections, at times in s from 1 January."""
        return {}

    def solved(self, case: Case, model: Model) -> Model:
        """Return a model that has its solutions. One that was made by hand is solved anew."""
        return model if model.solutions else self.build(case)

    def settled(self, case: Case, model: Model | None = None) -> Case:
        """Hold each floating room at the monthly means that it has in the case's model."""
        if not self.is_linear:
            # The field has one room, and takes a floating room's temperature from the section.
            return SECTION.settled(case)
        return settled(case, lambda own: (model or self.build(own)).run())

    def layers(self, case: Case, room: str, surface: str) -> list[list[tuple[float, Material]]]:
        """List what lies behind a room's `wall` or `floor`, in each of its foundations."""
        return []

    def with_air_ports(self, model: Model) -> Model:
        """Make the twin of a model that has other ports, with no new solve."""
        return model

    def design_frost(self, case: Case, progress: Progress | None) -> DesignFrost | None:
        return None

    @property
    def stand_in(self) -> "Engine":
        """The quickest engine whose answers move as this one's do."""
        return SECTION if self.has_grid else self

    def caveats(self, case: Case, rooms: int) -> list[str]:
        """Warn a host that sets the temperatures of this many of the case's rooms."""
        is_on_plan = rooms > 1 and any(foundation.outline for foundation in case.foundations)
        return [self.caveat_for_rooms] if self.caveat_for_rooms and is_on_plan else []

    def prepared(self, case: Case) -> Case:
        """Leave out the keys that this engine ignores, and add a note for each."""
        if not (warnings := self.unhonoured_keys(case)) and case.engine == self.name:
            return case
        return without_ignored(case, self, warnings)

    def unhonoured_keys(self, case: Case) -> list[str]:
        return key_warnings(case, self, ENGINES.values())


class _Correlations(Engine):
    name, in_words = "basesimp", "Natural Resources Canada's BASESIMP correlations"

    def _model(self, case: Case, progress: Progress | None, ports: Ports, keep: Keep) -> Model:
        return correlation_model(case)

    def _estimate(self, case: Case, progress: Progress | None, keep: Keep) -> Estimate:
        return correlation_estimate(case)


class _Solid(Engine):
    name, in_words, dimensions = "3d", "a 3-D model of conduction in the ground", 3
    features, boundaries = frozenset({"grid", "surfaces"}), ("sine", "air")

    def _model(self, case: Case, progress: Progress | None, ports: Ports, keep: Keep) -> Model:
        from basesimp.solver.linear.engine import solved_model

        return solved_model(case, self.dimensions, progress, ports, keep)

    def _estimate(self, case: Case, progress: Progress | None, keep: Keep) -> Estimate:
        from basesimp.solver.linear.engine import solved_estimate

        return solved_estimate(case, self.dimensions, progress, keep=keep)

    def snapshots(
        self, case: Case, model: Model, indices: Sequence[int], times: Sequence[float]
    ) -> "Snapshots":
        from basesimp.solver.linear.temperatures import seasonal_snapshots

        model = self.solved(case, model)
        return seasonal_snapshots(self.settled(case, model), model, indices, times)

    def layers(self, case: Case, room: str, surface: str) -> list[list[tuple[float, Material]]]:
        from basesimp.solver.linear.drawn_foundation import room_layers

        return room_layers(case, room, surface)

    def with_air_ports(self, model: Model) -> Model:
        from basesimp.solver.linear.engine import with_air_ports

        return with_air_ports(model)

    def effort(self, case: Case) -> tuple[int, int]:
        """Count the values that a solve would find, and the bytes that it would need."""
        from basesimp.solver.linear.grid_solve import effort

        return effort(case, self.dimensions)


class _Section(_Solid):
    name, in_words, dimensions = "2d", "a 2-D model of conduction in the ground", 2
    features = _Solid.features | {"section"}
    caveat_for_rooms = (
        "if the host keeps rooms at unlike temperatures, the 2d engine misses the heat that passes "
        "sideways between them; use --engine 3d"
    )


class _Field(Engine):
    name, in_words = "field", "a 2-D model of the ground with its seasons, snow and frost"
    features, boundaries = frozenset({"grid", "section", "seasons"}), ("sine", "air", "weather")
    isotherm_caption = "isotherms"

    def _model(self, case: Case, progress: Progress | None, ports: Ports, keep: Keep) -> Model:
        from basesimp.solver.field.engine import field_model

        return field_model(case, progress, keep)

    def snapshots(
        self, case: Case, model: Model, indices: Sequence[int], times: Sequence[float]
    ) -> "Snapshots":
        from basesimp.solver.field.temperatures import field_snapshots

        return field_snapshots(self.solved(case, model), indices, times)

    def design_frost(self, case: Case, progress: Progress | None) -> DesignFrost:
        from basesimp.solver.field.frost import design_frost

        if progress:
            progress("Finding the frost to design by", 0.5)
        return design_frost(case, stored)


CORRELATIONS, SECTION, SOLID, FIELD = _Correlations(), _Section(), _Solid(), _Field()
ENGINES: dict[str, Engine] = {
    engine.name: engine for engine in (CORRELATIONS, SECTION, SOLID, FIELD)
}


def engine_named(name: str) -> Engine:
    check_choice("engine", name, ENGINES)
    return ENGINES[name]


@shows_progress
def build_model(case: Case, progress: Progress | None = None, *, ports: Ports = "air") -> Model:
    """Solve the case once with the engine that it names, for stepping or export.

    `progress` is told what is being done and how much of it is finished, from 0 to 1. With `ports`
    of `air`, each room gives its air temperature. With `surfaces`, it also gives the radiation that
    its floor and wall absorb. With `filmless`, it gives those surfaces' own temperatures.
    """
    check_case(case)
    return engine_named(case.engine).build(case, progress, ports)


def estimate(case: Case, progress: Progress | None = None) -> Estimate:
    """The case's shape factors and annual loss, by the quickest way that its engine has."""
    return engine_named(case.engine).estimate(case, progress)
