"""The table of engines: what each one builds, and what it can do.

Nothing else asks for an engine by name. Solvers are imported when they are first called, so that
the correlations start without scipy.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, get_args

from basesimp.correlations.engine import correlation_estimate, correlation_model
from basesimp.description.case import Case
from basesimp.description.materials import Material
from basesimp.dynamics.assessment import DesignFrost
from basesimp.dynamics.estimate import Estimate
from basesimp.dynamics.model import Model, Progress, solve_anew
from basesimp.dynamics.one_input import with_one_input
from basesimp.dynamics.ports import Ports
from basesimp.errors import InputError, check_choice

from .ignored_keys import Abilities, key_warnings, without_ignored

if TYPE_CHECKING:
    from basesimp.solver.linear.temperatures import Snapshot

Isotherms = Callable[
    [Case, Model, Sequence[int], Sequence[float]], dict[int, list[list["Snapshot"]]]
]


@dataclass(frozen=True, kw_only=True)
class Engine(Abilities):
    """`steady` is a quicker way to shape factors and annual sums, where the engine has one.

    `isotherms` gives some foundations' temperatures, and `isotherm_caption` says what they show.
    `layers` gives what lies behind a room's wall or floor. `effort` gives the values that a solve
    would find and the bytes that it would need. `caveat_for_rooms` warns a host that sets the
    temperatures of several rooms. `by_air` gives a model's twin with air ports, with no new solve.
    `frost` gives the figures to design by.
    """

    in_words: str
    builder: Callable[..., Model]
    steady: Callable[..., Estimate] | None = None
    isotherms: Isotherms | None = None
    isotherm_caption: str = "isotherms of the annual wave"
    layers: Callable[[Case, str, str], list[list[tuple[float, Material]]]] | None = None
    effort: Callable[[Case], tuple[int, int]] | None = None
    by_air: Callable[[Model], Model] | None = None
    frost: Callable[..., DesignFrost] | None = None
    is_linear: bool = True
    caveat_for_rooms: str = ""
    has_memory: bool = True
    has_geometry_parameters: bool = False

    def build(self, case: Case, progress: Progress | None = None, ports: Ports = "air") -> Model:
        check_choice("ports", ports, get_args(Ports))
        case = self.prepared(case)
        if ports == "air":
            model = self.builder(case, progress=progress, keep=_stored)
            is_merged = case.inputs == "one" and case.rooms and self.is_linear
            return with_one_input(case, model) if is_merged else model
        if not self.has_surfaces:
            raise InputError(f"the {self.name} engine has no surface ports; use --engine 2d or 3d")
        if ports == "filmless" and case.has_floating_rooms:
            raise InputError(
                "a floating room needs its films; use air ports, or set its temperature"
            )
        if case.inputs == "one" and len(case.rooms) == 1:
            case = case.as_one_room(*case.temperatures.values())
        return self.builder(case, progress=progress, ports=ports, keep=_stored)

    def estimate(
        self, case: Case, progress: Progress | None = None, store: bool = True
    ) -> Estimate:
        """Without `store`, the solutions of a large batch do not push all others out of it."""
        solve, keep = self.steady or self.builder, _stored if store else solve_anew
        found = solve(self.prepared(case), progress=progress, keep=keep)
        return found if isinstance(found, Estimate) else Estimate.of(found)

    def snapshots(
        self, case: Case, model: Model, indices: Sequence[int], times: Sequence[float]
    ) -> dict[int, list[list["Snapshot"]]]:
        """From the model's own solutions. One that was made by hand has none, so it is solved."""
        if not (self.isotherms and times):
            return {}
        return self.isotherms(case, model if model.solutions else self.build(case), indices, times)

    def caveats(self, case: Case, rooms: int) -> list[str]:
        """For a host that sets the temperatures of this many of the case's rooms."""
        is_on_plan = rooms > 1 and any(foundation.outline for foundation in case.foundations)
        return [self.caveat_for_rooms] if self.caveat_for_rooms and is_on_plan else []

    def prepared(self, case: Case) -> Case:
        """The case without the keys that this engine ignores, and with a note for each."""
        if not (warnings := self.unhonoured_keys(case)) and case.engine == self.name:
            return case
        return without_ignored(case, self, warnings)

    def unhonoured_keys(self, case: Case) -> list[str]:
        return key_warnings(case, self, ENGINES.values())


def _stored(kind: type, inputs: object, solve: Callable[[], Any]) -> Any:
    from .store import keep

    return keep(kind, inputs, solve)


def _solver(function: str, *arguments: Any, **keywords: Any) -> Any:
    return resolve_name(f"basesimp.solver.{function}")(*arguments, **keywords)


def _correlated(function: Callable[[Case], Any], case: Case, **unused: object) -> Any:
    """On a site plan, the edges that foundations share are not exposed."""
    if case.rooms and any(foundation.outline for foundation in case.foundations):
        from basesimp.description.site_plan import detached

        case = detached(case)
    return function(case)


def _linear_solver(name: str, dimensions: int, *features: Any) -> Engine:
    return Engine(
        name=name,
        in_words=f"a {dimensions}-D model of conduction in the ground",
        builder=partial(_solver, "linear.engine:solved_model", dimensions=dimensions),
        steady=partial(_solver, "linear.engine:solved_estimate", dimensions=dimensions),
        isotherms=partial(_solver, "linear.temperatures:seasonal_snapshots"),
        layers=partial(_solver, "linear.part:room_layers"),
        effort=partial(_solver, "linear.grid_solve:effort", dimensions=dimensions),
        by_air=partial(_solver, "linear.engine:with_air_ports"),
        features=frozenset({"grid", "surfaces", *features}),
        boundaries=("sine", "air"),
    )


CORRELATIONS = Engine(
    name="basesimp",
    in_words="Natural Resources Canada's BASESIMP correlations",
    builder=partial(_correlated, correlation_model),
    steady=partial(_correlated, correlation_estimate),
    has_memory=False,
    has_geometry_parameters=True,
)
SECTION = replace(
    _linear_solver("2d", 2, "section"),
    caveat_for_rooms="if the host keeps rooms at unlike temperatures, the 2d engine misses the "
    "heat that passes sideways between them; use --engine 3d",
)
SOLID = _linear_solver("3d", 3)
FIELD = Engine(
    name="field",
    in_words="a 2-D model of the ground with its seasons, snow and frost",
    builder=partial(_solver, "field.engine:field_model"),
    isotherms=partial(_solver, "field.temperatures:field_snapshots"),
    isotherm_caption="isotherms",
    frost=partial(_solver, "field.frost:design_frost", keep=_stored),
    features=frozenset({"grid", "section", "seasons"}),
    boundaries=("sine", "air", "weather"),
    is_linear=False,
)
ENGINES = {engine.name: engine for engine in (CORRELATIONS, SECTION, SOLID, FIELD)}


def engine_named(name: str) -> Engine:
    check_choice("engine", name, ENGINES)
    return ENGINES[name]


def build_model(case: Case, progress: Progress | None = None, *, ports: Ports = "air") -> Model:
    """Solve the case once with the engine that it names, for stepping or export.

    `progress` is told what is being done and how much of it is finished, from 0 to 1. With `ports`
    of `air`, each room gives its air temperature. With `surfaces`, it also gives the radiation that
    its floor and wall absorb. With `filmless`, it gives those surfaces' own temperatures.
    """
    return engine_named(case.engine).build(case, progress, ports)


def estimate(case: Case, progress: Progress | None = None) -> Estimate:
    """The case's shape factors and annual loss, by the quickest way that its engine has."""
    return engine_named(case.engine).estimate(case, progress)
