"""Run any exported FMU in FMPy or PyFMI, with the same arguments and the same result."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from basesimp.adapters.files.writing import PathLike
from basesimp.errors import InputError, check_choice, check_range, quoted, suggestion
from basesimp.year import HOUR, YEAR, Floats


@dataclass(frozen=True, eq=False)
class Simulation:
    """Every output at the start and after each step. `simulation["Q_total"]` is one of them."""

    time: Floats
    outputs: dict[str, Floats]

    def __getitem__(self, name: str) -> Floats:
        return self.outputs[name]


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
    """Step an FMU in a Python host.

    Args:
        path: The `.fmu` file.
        host: `fmpy` or `pyfmi`.
        start: In s from 1 January 00:00.
        stop: In s, at least 0.001 s after `start`.
        step: At least 0.001 s.
        inputs: By name, in the variable's own unit: one number, or one for each step, held over
            that step.
        parameters: By name, in the variable's own unit.
    """
    check_choice("host", host, _HOSTS)
    kind, install = _HOSTS[host]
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
    if not Path(path).is_file():
        raise InputError(f"{path}: no such file")
    with (
        TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        closing(kind(Path(path), Path(folder))) as slave,
    ):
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
            slave.advance(float(now), float(duration))
            rows.append(slave.get(slave.outputs))
    columns = np.array(rows).reshape(time.size, -1).T
    return Simulation(time, dict(zip(slave.outputs, columns, strict=True)))


class FmpySlave:
    """An FMU of any version in FMPy, with its variables by name. It is unpacked into `folder`."""

    def __init__(self, path: Path, folder: Path) -> None:
        import fmpy

        self.description = fmpy.read_model_description(str(path))
        variables = self.description.modelVariables
        self.names = {v.name: v.valueReference for v in variables}
        self.outputs = [v.name for v in variables if v.causality == "output"]
        self.version = int(self.description.fmiVersion[0])
        self._real = "Float64" if self.version == 3 else "Real"
        if self.description.coSimulation is None:
            raise InputError(
                f"{path}: is for Model Exchange alone; export it with --interface both"
            )
        unpacked = fmpy.extract(path, folder)
        self.fmu = fmpy.instantiate_fmu(unpacked, self.description, "CoSimulation")

    def set(self, name: str, value: float | str) -> None:
        kind = "String" if isinstance(value, str) else self._real
        getattr(self.fmu, f"set{kind}")([self.names[name]], [value])

    def get(self, names: Sequence[str]) -> Any:
        return getattr(self.fmu, f"get{self._real}")([self.names[name] for name in names])

    def start(self, time: float) -> None:
        if self.version == 1:
            self.fmu.initialize(time)
            return
        if self.version == 2:
            self.fmu.setupExperiment(startTime=time)
        self.fmu.enterInitializationMode(**{"startTime": time} if self.version == 3 else {})
        self.fmu.exitInitializationMode()

    def advance(self, time: float, duration: float) -> None:
        self.fmu.doStep(time, duration)

    def close(self) -> None:
        self.fmu.freeInstance()


class PyfmiSlave:
    """An FMU in PyFMI, with its variables by name. Its log goes to `folder`."""

    def __init__(self, path: Path, folder: Path) -> None:
        import pyfmi

        try:
            self.fmu = pyfmi.load_fmu(str(path), kind="CS", log_file_name=str(folder / "log.txt"))
        except pyfmi.exceptions.InvalidFMUException as error:
            raise InputError(f"{path}: PyFMI says: {error} Export it with --fmi 2") from None
        # PyFMI's number for the causality "output", by FMI version.
        output = {"1": 1, "2": 3, "3": 4}[self.fmu.get_version()[0]]
        variables = self.fmu.get_model_variables()
        self.names = list(variables)
        self.outputs = [name for name in variables if variables[name].causality == output]

    def set(self, name: str, value: float | str) -> None:
        self.fmu.set(name, value)

    def get(self, names: Sequence[str]) -> Any:
        return self.fmu.get(list(names))

    def start(self, time: float) -> None:
        self.fmu.initialize(start_time=time)

    def advance(self, time: float, duration: float) -> None:
        if self.fmu.do_step(time, duration):
            raise RuntimeError(f"the step from {time:g} s failed: {self.fmu.get_log()[-1:]}")

    def close(self) -> None:
        # PyFMI frees the instance with its object, and would free it twice after free_instance.
        del self.fmu


_HOSTS: dict[str, tuple[type[FmpySlave | PyfmiSlave], str]] = {
    "fmpy": (FmpySlave, "run pip install fmpy"),
    "pyfmi": (PyfmiSlave, "run conda install -c conda-forge pyfmi"),
}
