"""Run any exported FMU in FMPy or PyFMI, with the same arguments and the same result."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from basesimp.errors import InputError, check_choice, check_range, quoted, suggestion
from basesimp.files import PathLike
from basesimp.year import HOUR, YEAR, Floats


@dataclass(frozen=True, eq=False)
class Simulation:
    """Every output at the start and after each step. `simulation["Q_total"]` is one of them."""

    time: Floats
    outputs: dict[str, Floats]

    def __getitem__(self, name: str) -> Floats:
        return self.outputs[name]


@dataclass(frozen=True)
class _Slave:
    names: Sequence[str]
    outputs: Sequence[str]
    set: Callable[[str, Any], object]
    get: Callable[[Sequence[str]], Any]
    start: Callable[[float], object]
    step: Callable[[float, float], object]


def simulate_fmu(
    path: PathLike,
    *,
    host: str = "fmpy",
    start: float = 0.0,
    stop: float = YEAR,
    step: float = HOUR,
    inputs: Mapping[str, ArrayLike] | None = None,
    parameters: Mapping[str, float | str] | None = None,
) -> Simulation:
    """Times are in s. Each input is one number, or one for each step, held over that step."""
    check_choice("host", host, _HOSTS)
    opened, install = _HOSTS[host]
    if find_spec(host) is None:
        raise InputError(f"{host} is not installed; {install}")
    check_range("step", step, "s", 1e-3)
    check_range("stop", stop, "s", start + 1e-3)
    time = np.append(start + step * np.arange(np.ceil((stop - start) / step - 1e-9)), stop)
    signals = {}
    for name, values in (inputs or {}).items():
        if np.size(values) not in (1, time.size - 1):
            raise InputError(f"{name} has {np.size(values)} values; give 1 or {time.size - 1}")
        signals[name] = np.broadcast_to(np.asarray(values, float), time.size - 1).tolist()
    with opened(Path(path)) as slave:
        first = {name: values[0] for name, values in signals.items()}
        for name, value in {**(parameters or {}), **first}.items():
            if name not in slave.names:
                raise InputError(f"the FMU has no {quoted(name)}; {suggestion(name, slave.names)}")
            slave.set(name, value)
        slave.start(start)
        rows = [slave.get(slave.outputs)]
        for index, (now, duration) in enumerate(zip(time, np.diff(time), strict=False)):
            for name, values in signals.items():
                slave.set(name, values[index])
            slave.step(float(now), float(duration))
            rows.append(slave.get(slave.outputs))
    columns = np.array(rows).reshape(time.size, -1).T
    return Simulation(time, dict(zip(slave.outputs, columns, strict=True)))


@contextmanager
def _in_fmpy(path: Path) -> Iterator[_Slave]:
    import fmpy

    description = fmpy.read_model_description(str(path))
    version = int(description.fmiVersion[0])
    references = {v.name: v.valueReference for v in description.modelVariables}
    real = "Float64" if version == 3 else "Real"

    def set_value(name: str, value: Any) -> None:
        getattr(fmu, "setString" if isinstance(value, str) else f"set{real}")([references[name]], [value])

    def start(time: float) -> None:
        if version == 1:
            fmu.initialize(time)
            return
        if version == 2:
            fmu.setupExperiment(startTime=time)
        fmu.enterInitializationMode(**{"startTime": time} if version == 3 else {})
        fmu.exitInitializationMode()

    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        fmu = fmpy.instantiate_fmu(fmpy.extract(path, folder), description, "CoSimulation")
        try:
            yield _Slave(
                list(references),
                [v.name for v in description.modelVariables if v.causality == "output"],
                set_value,
                lambda names: getattr(fmu, f"get{real}")([references[name] for name in names]),
                start,
                fmu.doStep,
            )
            fmu.terminate()
        finally:
            fmu.freeInstance()


@contextmanager
def _in_pyfmi(path: Path) -> Iterator[_Slave]:
    import pyfmi

    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        fmu = pyfmi.load_fmu(str(path), kind="CS", log_file_name=str(Path(folder) / "log.txt"))

        def step(time: float, duration: float) -> None:
            if fmu.do_step(time, duration):
                raise RuntimeError(f"the step from {time:g} s failed: {fmu.get_log()[-1:]}")

        yield _Slave(
            list(fmu.get_model_variables()),
            list(fmu.get_model_variables(causality=_PYFMI_OUTPUT[fmu.get_version()[0]])),
            fmu.set,
            lambda names: fmu.get(list(names)),
            lambda time: fmu.initialize(start_time=time),
            step,
        )
        fmu.terminate()


# PyFMI's number for the causality "output", by FMI version.
_PYFMI_OUTPUT = {"1": 1, "2": 3, "3": 4}
_HOSTS = {
    "fmpy": (_in_fmpy, "run pip install fmpy"),
    "pyfmi": (_in_pyfmi, "run conda install -c conda-forge pyfmi"),
}
