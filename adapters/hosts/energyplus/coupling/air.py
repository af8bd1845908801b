"""The coupling through a zone's air: its ground surfaces become one conductance without mass.

EnergyPlus solves `G_instant` together with the air, which is stable at any time step. The other
side of that conductance is at `T_equivalent`.
"""

from collections.abc import Sequence

import numpy as np

from basesimp.dynamics.model import Model
from basesimp.dynamics.ports import OUTDOOR_AIR, air_of, in_room
from basesimp.errors import InputError, quoted
from basesimp.units import amount
from basesimp.year import DAY, OMEGA

from ..model.faces import as_detailed
from ..model.idf_file import Document, objects, remove, text_of
from ..model.layers import HostLayer, heat_source
from .correction import HARMONICS, Lags
from .erl import Erl, Terms, assignment
from .fmu_import import NOT_RUNNING, FmuLink
from .host_construction import add_material, set_boundary
from .lag_program import Ground, LaggedSum, add_lag_program
from .reporting import report, running_total
from .unsettled import Unsettled
from .zones import CoupledZone

_USUAL_FILM = 8.0
MISSED_BY_AIR = (
    "coupled through the air, the ground surfaces take no sun or long-wave heat. A sunny slab's "
    "cooling peak can be twice too high, and an unheated basement's loss 40 % too low; use "
    "--engine 2d or 3d, with --runtime ems"
)


def couple_air(
    document: Document,
    model: Model,
    zones: Sequence[CoupledZone],
    fmu: FmuLink | None,
    start: Unsettled | None,
) -> list[str]:
    """Couple the model's loss to each zone's air.

    Without an `fmu`, the loss follows the zone's air at once. Returns the changes in words.
    """
    erl, changes = Erl(document), []
    outdoors = erl.sensor("air", "Environment", "Site Outdoor Air Drybulb Temperature")
    angle, cos, sin = (erl.variable(role) for role in ("angle", "cos", "sin"))
    days = [(OMEGA * DAY, "DayOfYear"), (OMEGA * DAY / 24, "CurrentTime")]
    before = assignment(angle, [*days, (-OMEGA * DAY, "")])
    before += [f"SET {cos} = @Cos {angle}", f"SET {sin} = @Sin {angle}"]
    after, sums, year = list[str](), list[LaggedSum](), model.driven.typical

    def steady(room: str, output: str, air: str) -> Terms:
        """Yield the output's terms in the typical year, with all rooms as warm as this."""
        linear = year.linear
        gains = linear.steady[linear.rows[in_room(room, output)]]
        yield sum(w for w, port in zip(gains, linear.inputs, strict=True) if port.flow), air
        yield gains[linear.columns[OUTDOOR_AIR.name]], outdoors
        yield from zip(gains @ year.sines, ("", cos, sin), strict=True)

    for zone in zones:
        conductance = model.instant_conductances[zone.room]
        changes += _make_massless(document, zone, conductance)
        air = erl.sensor("room", zone.zone, "Zone Mean Air Temperature")
        boundary = erl.actuator("boundary", f"{zone.prefix} boundary", 15)
        # What the run's weather and its start add below grade. An FMU finds that itself.
        untypical = [] if fmu else [(1.0, erl.variable("weather"))]
        for _, variable in untypical:
            loss = [(1.0, in_room(zone.room, "Q_total"))]
            sums.append(LaggedSum(variable, np.empty((0, 0)), np.zeros(HARMONICS, complex), loss))
        total = [*steady(zone.room, "Q_total", air), *untypical]
        terms = [(-factor / conductance, name) for factor, name in total]
        equivalent = assignment(boundary, [(1, air), *terms])
        if fmu:
            variables = fmu.connect(erl, model, zone, air_of(zone.room))
            if not zone.room:
                variables["T_outdoor"] = outdoors
            # EnergyPlus calls no FMU while it sizes, so there the steady loss stands in.
            given = variables["T_equivalent"]
            before += [
                f"IF {given} > {NOT_RUNNING + 1}",
                f"SET {boundary} = {given}",
                "ELSE",
                *equivalent,
                "ENDIF",
            ]
        else:
            before += equivalent
            variables = {
                name: erl.variable("out")
                for name in ("Q_total", "Q_above_grade", "Q_below_grade", "E_total")
            }
            for name in ("Q_total", "Q_above_grade", "Q_below_grade"):
                added = [] if name == "Q_above_grade" else untypical
                after += assignment(variables[name], [*steady(zone.room, name, air), *added])
            after += running_total(variables["E_total"], variables["Q_total"])
            variables |= {"T_equivalent": boundary, "T_outdoor": outdoors}
        report(document, zone.prefix, variables)
    if fmu:
        erl.program("step", "BeginZoneTimestepBeforeInitHeatBalance", before)
        return changes
    # The first step of an environment comes before the lags have been set.
    erl.program("typical", "BeginNewEnvironment", [f"SET {one.variable} = 0" for one in sums])
    erl.program("boundary", "BeginZoneTimestepBeforeInitHeatBalance", before)
    add_lag_program(
        erl, Lags(np.empty(0), np.empty(0)), [], sums, after, Ground(model, outdoors, start)
    )
    changes += [start.change] if start else []
    return changes


def _make_massless(document: Document, zone: CoupledZone, conductance: float) -> list[str]:
    for face in zone.faces:
        if heat_source(document, face.construction):
            raise InputError(
                f"{quoted(face.construction)} has a heat source in it, which a coupling "
                "through the "
                "air lacks; use --engine 2d or 3d, with --runtime ems"
            )
    opaque = [face for face in zone.faces if not face.openings]
    area, name = sum(face.area for face in opaque), f"{zone.prefix} ground"
    if conductance <= 0 or area <= 0:
        raise InputError(
            f"the case or zone {quoted(zone.zone)} has no area that loses heat; use --engine 2d"
        )
    film = max(_USUAL_FILM, 1.25 * conductance / area)
    if area / conductance - 1 / film < 0.001:
        raise InputError(f"the zone's ground surfaces, {amount(area, 'm²')}, are far too small")
    # Without absorptance, no sun or long-wave heat gets past the model's books.
    _add_sheet(document, name, area / conductance - 1 / film, thermal=1e-6, solar=0.0)
    document.add(
        "SurfaceProperty:OtherSideCoefficients",
        name,
        combined_convective_radiative_film_coefficient=0,
        constant_temperature_schedule_name=f"{zone.prefix} boundary",
    )
    kinds = ("SurfaceProperty:ConvectionCoefficients", "SurfaceProperty:HeatTransferAlgorithm")
    names = {face.name.upper() for face in opaque}
    changes = remove(
        document, [e for e in objects(document, *kinds) if text_of(e, "surface_name") in names]
    )
    for face in (as_detailed(document, face) for face in opaque):
        changes.append(f"{face.name}: was {face.construction}; now without mass, and coupled.")
        face.entry.construction_name = name
        set_boundary(face, "OtherSideCoefficients", name)
        document.add(
            kinds[0],
            surface_name=face.name,
            convection_coefficient_1_location="Inside",
            convection_coefficient_1_type="Value",
            convection_coefficient_1=film,
        )
    if counted := [face for face in zone.faces + zone.upper_walls if face not in opaque]:
        _add_sheet(document, f"{zone.prefix} counted", 1000.0, thermal=0.9, solar=0.6)
    for face in (as_detailed(document, face) for face in counted):
        face.entry.construction_name = f"{zone.prefix} counted"
        set_boundary(face, "Outdoors")
        changes.append(
            f"{face.name}: the case counts this wall, so it now passes and stores no heat. Its "
            "windows are unchanged."
        )
    return changes


def _add_sheet(document: Document, name: str, rsi: float, thermal: float, solar: float) -> None:
    absorptances = {
        "thermal_absorptance": thermal,
        "solar_absorptance": solar,
        "visible_absorptance": 0.6,
    }
    document.add(
        "Construction",
        name,
        outside_layer=add_material(document, name, HostLayer(rsi), absorptances),
    )
