"""A case once an engine has solved it: ready to run for a year, to step or to export."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np

from ..description.case import Case
from ..description.climate import Climate
from ..description.schedule import Temperatures
from ..description.sol_air import sol_air_excess
from ..description.timeline import Timeline
from ..errors import SETTLED_AGE, InputError
from ..year import HOUR, YEAR, Floats, monthly_means, monthly_sums
from .assessment import Assessment
from .driven import Driven
from .ground_model import GroundModel
from .linear_model import LinearModel
from .period_run import Hours, linear_years
from .periodic import PeriodicSolution
from .ports import (
    AIR_DEPARTURES,
    HEATING,
    LOSSES,
    SURFACE_DEPARTURE,
    SURFACE_LOSSES,
    SURFACE_TEMPERATURE,
    air_of,
    in_room,
    of_the_host,
    quantity_of,
    room_of,
)
from .response import Response
from .result import (
    FoundationSummary,
    HeatedFloors,
    Losses,
    PeriodResult,
    Result,
    RoomResult,
    YearResult,
)
from .start import Start, transient_integrals
from .state_space import StateSpace
from .stepper import Stepper

GIGAJOULE = 1e9
# Told what is being done and how much of it is finished, from 0 to 1.
Progress = Callable[[str, float], None]
# Given a solve's type of result, all that it depends on, and the solve: its result, old or new.
Keep = Callable[[type, object, Callable[[], Any]], Any]
# The metadata of a field that stays behind when its model goes into an FMU.
NOT_EXPORTED = {"is_exported": False}


def solve_anew(kind: type, inputs: object, solve: Callable[[], Any]) -> Any:
    return solve()


@dataclass(frozen=True, eq=False)
class Model:
    """A linear response, with the climate and the indoor conditions of its typical year.

    `response` must have the outputs `Q_above_grade` and `Q_below_grade`. `schedules` gives the
    year of any input by name, as one value, 12 or 8,760. Without one, a temperature follows
    `indoor` (°C) and a heat flow is 0. `areas` has the m² behind each filmless or heated input.
    `building_age` is the case's, in years. An engine gives the `ground`, of which `response` is
    the typical year's view. For any other response, the ground is made from that.
    """

    name: str
    engine: str
    foundations: tuple[FoundationSummary, ...]
    response: Response | LinearModel
    climate: Climate
    indoor: Temperatures
    warnings: tuple[str, ...]
    schedules: Mapping[str, Temperatures] = field(default_factory=dict, kw_only=True)
    areas: Mapping[str, float] = field(default_factory=dict, kw_only=True)

    # The engine's own, from which it gives the temperatures in pictures.
    solutions: tuple[object, ...] = field(
        default=(), kw_only=True, repr=False, metadata=NOT_EXPORTED
    )
    assessment: Assessment | None = field(default=None, kw_only=True, metadata=NOT_EXPORTED)

    building_age: float = field(default=SETTLED_AGE, kw_only=True)
    ground: GroundModel | None = field(default=None, kw_only=True, repr=False)

    # Whether `linear` is the whole of the model, as C, Modelica and the matrices require.
    is_linear: ClassVar[bool] = True
    _stepper_class: ClassVar[type[Stepper]] = Stepper

    def __post_init__(self) -> None:
        if self.ground and self.response is None:
            # An FMU carries the ground alone.
            object.__setattr__(self, "response", self.ground.response)
        linear = self.response.linear
        if missing := [name for name in LOSSES if name not in linear.rows]:
            raise InputError(f"the response has no output {missing[0]}")
        if not of_the_host(linear.inputs):
            raise InputError("the response has no input but the climate's")
        if not (self.ground and self.ground.response is self.response):
            object.__setattr__(self, "ground", None)
            # Now, so that a response which cannot be stepped is refused at once.
            self.driven  # noqa: B018

    @cached_property
    def driven(self) -> Driven:
        """The model as basesimp's own runtimes take it. Its members may change."""
        ground = self.ground or GroundModel.of_response(self.response, self.climate)
        return Driven(ground, self.climate, self.indoor, self.schedules, self.response.state_groups)

    @cached_property
    def periodic(self) -> PeriodicSolution:
        """The typical year of `linear`."""
        return self.driven.as_matrices()

    @property
    def linear(self) -> LinearModel:
        """The response by named ports, with each room's `Q_total` and `T_equivalent`.

        The host's inputs come first, then `T_outdoor`, `ground_mean`, `ground_cos`, `ground_sin`.
        With sun on the wall, `sol_air_excess` stands before `T_outdoor`.
        """
        return self.periodic.linear

    @property
    def instant_conductances(self) -> dict[str, float]:
        """By room: how its loss answers a change in its air temperature at once, in W/K."""
        return self.driven.instant_conductances

    def stepper(
        self,
        time: float = 0.0,
        *,
        indoor_history_offset: float = 0.0,
        outdoor_input: bool = False,
        ground_input: bool = False,
        building_age: float | None = None,
        follows_air: bool | None = None,
    ) -> Stepper:
        """A stepper that starts after typical years.

        Args:
            time: The start, in s from 1 January 00:00.
            indoor_history_offset: Added to every indoor temperature of the years before, from −100
                to 100 K.
            outdoor_input: If true, you set `T_outdoor` (°C), and the ground follows it.
            ground_input: If true, you set `T_ground_surface` (°C).
            building_age: How long the building has stood, from 0 to 1000 years, where 1000 is
                settled. By default it is the case's.
            follows_air: In place of the case's `surface.follows_air`.
        """
        return self._stepper_class(
            *(self, time, indoor_history_offset, outdoor_input),
            ground_input=ground_input,
            building_age=building_age,
            follows_air=follows_air,
        )

    def state_space(self, *, ground_input: bool = False) -> StateSpace:
        """The matrices A, B, C and D, with their ports' names and units and a starting state.

        With `ground_input`, the last input is `T_ground_surface`.
        """
        if not self.is_linear:
            raise InputError(f"the {self.engine} engine's model is not linear; use the 2d engine")
        year = self.driven.as_matrices([SURFACE_DEPARTURE] if ground_input else [])
        return StateSpace.of(year, building_age=self.building_age)

    def annual_loss(self) -> Losses[float]:
        """The same as `run().annual`, in GJ, without computing the hours."""
        year = self.driven.typical
        means = year.mean_outputs() * (YEAR / GIGAJOULE)
        return Losses(*(means.item(year.linear.rows[name]) for name in LOSSES))

    def run(self) -> Result:
        """The settled, typical year, hour by hour."""
        hours, energies = self._typical_hours(), self.driven.typical.energies
        hourly, means = self._variables(hours), hours.means

        def monthly(name: str) -> Floats:
            return monthly_sums(means[name]) * HOUR / GIGAJOULE

        return Result(
            self.name,
            self.engine,
            self.foundations,
            self.climate.ground,
            Losses(*map(monthly, LOSSES)),
            hourly,
            tuple(map(str, self.warnings)),
            {name.removeprefix("Q_"): monthly(name) for name in SURFACE_LOSSES if name in means},
            tuple(
                RoomResult(
                    room,
                    Losses(*(monthly(in_room(room, name)) for name in LOSSES)),
                    monthly_means(
                        hourly[air_of(room) if air_of(room) in hourly else in_room(room, "floor")]
                    ),
                )
                for room in map(room_of, energies)
                if room
            ),
            self._heated_floors(),
            self.assessment,
        )

    def run_period(self, case: Case, progress: Progress | None = None) -> PeriodResult:
        """The period of the case that this model was built from, hour by hour."""
        timeline, years = Timeline(case.period), list[YearResult]()
        count, hourly = timeline.typical_hours.size, dict[str, Floats]()
        each_year = self._period_hours(case, progress)
        for (number, span), hours in zip(timeline.calendar_years(), each_year, strict=True):
            for name, values in self._variables(hours).items():
                column = hourly[name] if years else hourly.setdefault(name, np.empty(count))
                is_running_sum = years and quantity_of(name) == "E_total"
                column[span] = values + column[span.start - 1] if is_running_sum else values
            losses = (float(hours.means[name].sum()) * HOUR / GIGAJOULE for name in LOSSES)
            years.append(YearResult(number, (span.stop - span.start) / 24, Losses(*losses)))
            if progress:
                progress(f"Running year {number}", span.stop / count)
        dates = timeline.hour_ends()
        first = dates[0] - 1
        begun = (first - first.astype("datetime64[Y]")) / np.timedelta64(1, "s")
        return PeriodResult(tuple(years), dates, begun + HOUR * np.arange(1.0, count + 1), hourly)

    def _variables(self, hours: Hours) -> dict[str, Floats]:
        """The FMU's variables at the hours' ends, in the order of a result's columns."""
        hourly = hours.inputs | {name: hours.ends[name] for name in (*LOSSES, "Q_total")}
        for name in self.driven.typical.energies:
            hourly[name] = np.cumsum(hours.means[in_room(room_of(name), "Q_total")] * HOUR)
        names = sorted(hours.ends, key=SURFACE_TEMPERATURE.name.__eq__)
        return hourly | {n: hours.ends[n] for n in names if quantity_of(n) != "T_equivalent"}

    def _heated_floors(self) -> HeatedFloors | None:
        year = self.driven.typical
        linear = year.linear
        columns = [c for name, c in linear.columns.items() if quantity_of(name).startswith(HEATING)]
        if not columns:
            return None
        supplied = year.indoor.ends[:, columns].mean(axis=0) * YEAR / GIGAJOULE
        shares = 1 + linear.steady[linear.rows["Q_total"], columns]
        weights = np.abs(supplied) if supplied.any() else None
        return HeatedFloors(float(supplied.sum()), float(np.average(shares, weights=weights)))

    def _typical_hours(self) -> Hours:
        year = self.driven.typical
        return Hours.of(year, year.hour_end_inputs(), year.hourly_outputs())

    def _period_hours(self, case: Case, progress: Progress | None) -> Iterator[Hours]:
        """Each calendar year of the case's period."""
        record, timeline, driven = case.period.weather, Timeline(case.period), self.driven
        year = driven.by(AIR_DEPARTURES if record and driven.follows_air else ())
        start = Start() if year.undisturbed is None else Start(case.period.age)
        states = start.states(year, timeline.start)
        states += driven.boundaries.sheltered_start(year.linear, self.climate, timeline.start)
        has_own_sun = record and set(case.surface.wall_fields) <= set(record.hourly)
        sunshine = partial(sol_air_excess, case.surface, case.films) if has_own_sun else None
        return linear_years(year, timeline, states, sunshine)


def first_year_surplus(model: Model) -> float:
    """The GJ that a building put up on 1 January loses in its first year beyond a settled one."""
    year = model.driven.typical
    surplus = transient_integrals(year.linear, Start(0.0).offsets(year, 0.0), np.array([YEAR]))
    return surplus.item(year.linear.rows["Q_total"]) / GIGAJOULE
