"""A case as a file that other programs can simulate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

from basesimp.adapters.assessing import assessed
from basesimp.adapters.engines import build_model, engine_named
from basesimp.adapters.files.writing import PathLike, check_output, write_whole
from basesimp.adapters.notebook import shows_progress
from basesimp.description.case import Case
from basesimp.description.period import Period
from basesimp.dynamics.boundaries import NEEDS_A_SINE
from basesimp.dynamics.model import Model, Progress
from basesimp.dynamics.one_input import one_input_warnings
from basesimp.dynamics.ports import SURFACE_TEMPERATURE, Ports
from basesimp.errors import InputError, check_choice
from basesimp.fmu.text import identifier
from basesimp.year import HOUR_ENDS

from .host_table import choices_for, host_named

# From a model to the file's content and the hosts that it suits.
Writer = Callable[[Model], tuple[str | bytes, str]]
EXPORT_TYPES = (".fmu", ".mo", ".npz", ".mat")
_MATRICES_KEEP_THE_SINE = (
    "the rule by which the ground follows the air is not linear, so in the matrices T_outdoor does "
    "not move the ground's surface; use --ground-input, and give T_ground_surface"
)
_NATIVE_HOSTS = {
    1: "EnergyPlus, FMPy, PyFMI and other hosts of FMI 1.0",
    2: "FMPy, PyFMI, Modelica tools and other hosts of FMI 2.0",
    3: "FMPy and other hosts of FMI 3.0",
}


@dataclass(frozen=True)
class Export:
    """What was written, and in words which hosts it suits and, for a named one, what to do next."""

    path: Path
    model: Model
    hosts: str
    next_step: str = ""


@shows_progress
def export(
    case: Case,
    path: PathLike,
    *,
    runtime: str | None = None,
    fmi: int | None = None,
    platforms: Sequence[str] = (),
    outdoor_input: bool = False,
    snow_input: bool = False,
    progress: Progress | None = None,
    ports: str = "air",
    inputs: str | None = None,
    interface: str | None = None,
    host: str | None = None,
    ground_input: bool = False,
) -> Export:
    """Write an FMU, a Modelica component (`.mo`) or the matrices (`.npz`, `.mat`).

    `runtime` is `python` (the default) or `native`, and `fmi` 1, 2 (the default) or 3.
    A native FMU holds every binary that came with the package, and `platforms` requires those of
    `linux`, `windows`, `macos` or `all`. With `outdoor_input` the host gives `T_outdoor` (°C),
    which the ground follows. With `ground_input` it gives `T_ground_surface` (°C), and with
    `snow_input` it gives `snow_depth` (m).
    `ports` is as in `build_model`, but in Modelica `surfaces` are always without their films.
    `inputs` replaces the case's: `by_room`, or `one` for a `T_basement` that drives all rooms.
    `interface` is `cs` for co-simulation (the default), `me` for Model Exchange, or `both`; the
    last two are native. `host` picks the runtime, version and interface that are not given, for
    `fmpy`, `pyfmi`, `openmodelica`, `dymola`, `simulink` or `energyplus`.
    """
    path, engine = Path(path), engine_named(case.engine)
    if inputs:
        case = replace(case, inputs=cast(Any, inputs.lower().replace("-", "_")))
    extra = {"T_outdoor": float(case.climate.air[-1])} if outdoor_input else {}
    if ground_input:
        if engine.prepared(case).surface.coupling != "sine":
            raise InputError(NEEDS_A_SINE)
        extra[SURFACE_TEMPERATURE.name] = case.climate.ground.at(HOUR_ENDS).item(-1)
    if snow_input:
        if engine.is_linear or case.surface.coupling == "sine":
            raise InputError('a snow input needs --engine field and surface.boundary = "air"')
        extra["snow_depth"] = 0.0
    suffix = check_output(path, *EXPORT_TYPES)
    is_matrices = suffix not in (".fmu", ".mo")
    flag = "" if outdoor_input or is_matrices else "with --outdoor-input, "
    case, unused = without_a_record(case, f"{flag}it can give the record as T_outdoor")
    if suffix != ".fmu" and (runtime or fmi or platforms or interface):
        raise InputError(
            f"--runtime, --fmi, --platform and --interface are for FMUs, not for a {suffix} file"
        )
    program = host_named(host) if host else None
    if program and suffix == ".fmu":
        runtime, fmi, interface = choices_for(
            program,
            engine.is_linear,
            runtime.lower() if runtime else "native" if platforms else None,
            fmi,
            interface and interface.lower(),
        )
    elif program and not (suffix == ".mo" and program.takes_modelica):
        raise InputError(f"{program.title} does not take a {suffix} file; write a .fmu")
    check_choice("interface", interface := (interface or "cs").lower(), ("cs", "me", "both"))
    runtime = (runtime or ("python" if interface == "cs" else "native")).lower()
    if suffix == ".mo":
        write = _modelica(case, path.stem, outdoor_input, ground_input)
    elif is_matrices:
        write = _matrices(case, suffix, ground_input)
    elif runtime == "native":
        write = native_writer(
            case, identifier(path.stem), 2 if fmi is None else fmi, extra, platforms, interface
        )
    else:
        check_choice("runtime", runtime, ("python", "native"))
        if fmi not in (None, 2) or platforms or interface != "cs":
            raise InputError(
                "the python runtime is FMI 2.0 co-simulation only; use --runtime native"
            )
        write = _python(case, identifier(path.stem), extra)
    kind = "filmless" if suffix == ".mo" and ports.lower() == "surfaces" else ports.lower()
    model = assessed(case, build_model(case, progress, ports=cast(Ports, kind)), progress)
    caveats = [*engine.caveats(case, len(case.rooms)), *unused, *one_input_warnings(model)]
    if is_matrices:
        if (outdoor_input or unused) and not ground_input and model.driven.boundaries.is_sine:
            caveats.append(_MATRICES_KEEP_THE_SINE)
    elif outdoor_input and not ground_input:
        caveats += model.driven.warnings_for_actual_air
    if caveats:
        model = replace(model, warnings=(*model.warnings, *caveats))
    if progress:
        progress(f"Writing {path}", 0)
    content, hosts = write(model)
    return Export(
        write_whole(path, content), model, hosts, program.step_after(path) if program else ""
    )


def without_a_record(case: Case, instead: str) -> tuple[Case, list[str]]:
    """The case as a host gets it, with the building's age alone, and a warning for its record."""
    text = f"period.weather stays behind, and the host gets the typical year alone; {instead}"
    period = Period(building_age=case.period.building_age)
    return replace(case, period=period), [text] if case.period.weather else []


def _python(case: Case, name: str, inputs: dict[str, float]) -> Writer:
    from basesimp.fmu.binaries import GET_ZIG
    from basesimp.fmu.python.packing import python_fmu, without_launcher

    needs = "numpy" if engine_named(case.engine).is_linear else "basesimp's own dependencies"
    hosts = f"FMPy, PyFMI and other hosts of FMI 2.0, on Linux or Windows with Python and {needs}"
    if lacking := " and ".join(target.system for target in without_launcher()):
        hosts += (
            f". basesimp was installed without the launcher for {lacking}, where the host must run "
            f"in Python and unpack it in a folder whose path is plain ASCII; {GET_ZIG}"
        )
    return lambda model: (python_fmu(model, name, inputs, _adjustable(case)), hosts)


def _adjustable(case: Case) -> Case | None:
    return None if engine_named(case.engine).has_grid else case


def native_writer(
    case: Case,
    name: str,
    fmi: int,
    inputs: dict[str, float],
    platforms: Sequence[str],
    interface: str = "cs",
) -> Writer:
    from basesimp.fmu.native.compilers import in_words, platform_names, targets_for
    from basesimp.fmu.native.packing import native_fmu

    require_linear(case, "a native FMU")
    if fmi not in _NATIVE_HOSTS:
        raise InputError(f"fmi is {fmi}; use 1, 2 or 3")
    if fmi == 1 and interface != "cs":
        raise InputError("Model Exchange needs --fmi 2 or 3")
    wanted = platform_names([platforms] if isinstance(platforms, str) else platforms)
    kinds = {"cs": "co-simulation", "me": "Model Exchange", "both": "either interface"}
    hosts = f"{_NATIVE_HOSTS[fmi]} for {kinds[interface]}, on {in_words(targets_for(fmi, wanted))}"
    adjustable = _adjustable(case)
    return lambda model: (
        native_fmu(model, name, fmi, inputs, wanted, interface, adjustable),
        hosts,
    )


def _modelica(case: Case, stem: str, outdoor_input: bool, ground_input: bool) -> Writer:
    from .modelica import model_name, modelica_component

    require_linear(case, "a Modelica component")
    name = model_name(stem)
    hosts = f"Modelica tools, as the model {name}"
    return lambda model: (modelica_component(model, name, outdoor_input, ground_input), hosts)


def _matrices(case: Case, suffix: str, ground_input: bool) -> Writer:
    from .matrices import mat_bytes, npz_bytes

    require_linear(case, "a state-space model")
    if suffix == ".npz":
        return lambda model: (npz_bytes(model, ground_input), "NumPy, SciPy and python-control")
    return lambda model: (mat_bytes(model, ground_input), "MATLAB and Octave")


def require_linear(case: Case, product: str) -> None:
    if not engine_named(case.engine).is_linear:
        raise InputError(
            f"{product} has a fixed set of linear modes, but the {case.engine} engine solves every "
            "cell as its properties change; use --engine 2d, or an FMU with --runtime python"
        )
