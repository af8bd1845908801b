"""The pythonfmu slave: FMI 2.0 calls turned into calls on a stepper."""

import contextlib
import ctypes
import functools
import json
import logging
import math
import os
import sys
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

from pythonfmu import Fmi2Slave
from pythonfmu.enums import Fmi2Status

from basesimp.dynamics.boundaries import KEEPS_ITS_SINE
from basesimp.dynamics.ports import in_room
from basesimp.dynamics.stepper import MAX_TIME
from basesimp.errors import InputError, check_range

from ..variables import CLOCK_TOLERANCE, Variable
from .codec import from_json
from .contents import Contents, boundaries_with
from .quick import MOST_MODES, Plain, Quick

CONTENTS_FILE = "contents.json"
_PHASES = ("before initialisation", "during initialisation", "while running", "after termination")
_INSTANTIATED, _INITIALISING, _RUNNING, _TERMINATED = range(len(_PHASES))

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


def _reported(
    method: Callable[Concatenate["Slave", Arguments], Returned],
) -> Callable[Concatenate["Slave", Arguments], Returned]:
    """Make a failure visible and survivable. pythonfmu turns it into `fmi2Fatal`."""

    @functools.wraps(method)
    def call(self: "Slave", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        try:
            return method(self, *args, **kwargs)
        except Exception as error:
            # pythonfmu logs only when the host asks for debug output.
            logging.getLogger("basesimp").error("%s: %s", self.instance_name, error)
            # It also releases these three now, and again when the host frees the instance.
            for held in (self, type(self), self.log_queue):
                ctypes.pythonapi.Py_IncRef(ctypes.py_object(held))
            self.log_queue.clear()
            raise RuntimeError(_for_printf(str(error))) from None

    return call


def _for_printf(message: str) -> str:
    return message.replace("%", "%%")


def _prevent_crash_at_exit(resources: Path) -> None:
    """Drop pythonfmu's handle on the interpreter, which on Linux it frees twice at exit.

    Where Python itself is the host, the handle holds nothing and can be dropped now. The launcher
    does that itself, so this is for an FMU from a package that was built without one.
    """
    if sys.platform != "linux" or not sys.orig_argv:
        return
    for binary in (resources.parent / "binaries" / "linux64").glob("*.so"):
        with contextlib.suppress(OSError):
            library = ctypes.CDLL(str(binary), mode=os.RTLD_NOLOAD)
            if hasattr(library, "finalizePythonInterpreter"):
                library.finalizePythonInterpreter()
            ctypes.CDLL(None).dlclose(ctypes.c_void_p(library._handle))


@functools.lru_cache(maxsize=8)
def _load(text: str) -> Contents:
    try:
        contents: Contents = from_json(text)
    except ImportError as error:
        logging.getLogger("basesimp").error("this FMU needs %s in the host's Python", error.name)
        raise
    return contents


class Slave(Fmi2Slave):  # type: ignore[misc]
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        _prevent_crash_at_exit(Path(self.resources))
        text = (Path(self.resources) / CONTENTS_FILE).read_text(encoding="utf-8")
        self._contents = _load(text)
        self._signature = zlib.crc32(text.encode())
        variables = self._contents.variables
        self._by_reference = {v.reference: v for v in variables}
        self._values: dict[str, Any] = {
            v.name: v.start for v in variables if v.causality in ("input", "parameter")
        }
        self._inputs = [v.name for v in variables if v.causality == "input"]
        self._time, self._stop_time, self._phase = 0.0, math.inf, _INSTANTIATED
        self._runner: Plain | Quick | None = None
        # While it runs: the inputs with their limits, and the outputs that change, by reference.
        self._settable: dict[int, tuple[str, float, float]] = {}
        self._changing: dict[int, str] = {}

    def _current(self) -> Plain | Quick:
        """What steps the model for the present parameters. It holds the present inputs."""
        if self._runner is None:
            values = self._values
            model = self._model = self._contents.model_with(values)
            conductances = model.instant_conductances.items()
            self._constants = {in_room(room, "G_instant"): g for room, g in conductances}
            stepper = model.stepper(
                self._time + values["calendar_offset"],
                indoor_history_offset=values.get("indoor_history_offset", 0.0),
                outdoor_input="T_outdoor" in self._inputs,
                ground_input="T_ground_surface" in self._inputs,
                building_age=values.get("building_age"),
                follows_air=boundaries_with(model, values).follows(model.climate.ground),
            )
            stepper.inputs = {name: values[name] for name in self._inputs}
            is_small = model.is_linear and stepper.feed.year.linear.rates.size <= MOST_MODES
            self._runner = Quick(stepper) if is_small else Plain(stepper)
        return self._runner

    def _require(self, first: int, last: int, action: str) -> None:
        if not first <= self._phase <= last:
            raise InputError(f"cannot {action} {_PHASES[self._phase]}")

    def _move_to(self, phase: int) -> None:
        self._phase, self._settable, self._changing = phase, {}, {}
        for v in self._contents.variables if phase == _RUNNING else ():
            if v.causality == "input" and v.limits:
                self._settable[v.reference] = (v.name, *v.limits)
            elif v.causality == "output" and v.name not in self._constants:
                self._changing[v.reference] = v.name

    def _variable(self, reference: int, is_string: bool) -> Variable:
        variable = self._by_reference.get(reference)
        if variable is None or (variable.unit is None) != is_string:
            kind = "String" if is_string else "Real"
            raise InputError(f"no {kind} variable has the value reference {reference}")
        return variable

    @_reported
    def _set(self, reference: int, value: Any) -> None:
        variable = self._variable(reference, isinstance(value, str))
        self._require(_INSTANTIATED, _RUNNING, "set a variable")
        if variable.name not in self._values:
            raise InputError(f"{variable.name} is calculated and cannot be set")
        if variable.limits:
            unit = {"1": "", "a": "years"}.get(variable.unit or "1", variable.unit or "")
            check_range(variable.name, value, unit, *variable.limits)
        if variable.causality == "parameter" and value != self._values[variable.name]:
            if self._phase == _RUNNING:
                raise InputError(f"{variable.name} can be set only before initialisation ends")
            self._runner = None
        elif variable.causality == "input" and self._runner:
            self._runner.set(variable.name, value)
        self._values[variable.name] = value

    @_reported
    def _get(self, reference: int) -> float:
        if (name := self._variable(reference, is_string=False).name) in self._values:
            return float(self._values[name])
        self._require(_INITIALISING, _TERMINATED, "read an output")
        runner = self._current()
        return self._constants[name] if name in self._constants else runner.get(name)

    # The next two are called in every step, so they leave all but the usual case to those above.

    def set_real(self, references: list[int], values: list[float]) -> None:
        for place, reference in enumerate(references):
            known, value = self._settable.get(reference), values[place]
            if known and self._runner and known[1] <= value <= known[2]:
                self._values[known[0]] = value
                self._runner.set(known[0], value)
            else:
                self._set(reference, value)

    def get_real(self, references: list[int]) -> list[float]:
        values, runner = [], self._runner
        for reference in references:
            name = self._changing.get(reference)
            values.append(runner.get(name) if name and runner else self._get(reference))
        return values

    def set_string(self, references: list[int], values: list[str]) -> None:
        for reference, value in zip(references, values, strict=True):
            self._set(reference, value)

    @_reported
    def get_string(self, references: list[int]) -> list[str]:
        return [self._values[self._variable(r, is_string=True).name] for r in references]

    @_reported
    def _refuse_type(self, references: list[int], values: object = None) -> list[int]:
        if references:
            raise InputError("this FMU has no Integer or Boolean variables")
        return []

    get_integer = set_integer = get_boolean = set_boolean = _refuse_type

    @_reported
    def setup_experiment(
        self, start_time: float, stop_time: float | None, tolerance: object
    ) -> None:
        self._require(_INSTANTIATED, _INITIALISING, "set the start time")
        check_range("the start time", start_time, "s", -MAX_TIME, MAX_TIME)
        self._stop_time = math.inf if stop_time is None else stop_time
        self._time, self._runner = start_time, None

    @_reported
    def enter_initialization_mode(self) -> None:
        self._require(_INSTANTIATED, _INSTANTIATED, "begin initialisation")
        self._move_to(_INITIALISING)

    @_reported
    def exit_initialization_mode(self) -> None:
        self._require(_INITIALISING, _INITIALISING, "end initialisation")
        self._current()
        self._move_to(_RUNNING)
        boundaries = boundaries_with(self._model, self._values)
        if "follows_air" in self._values and boundaries.keeps_stated_sine(
            self._model.climate.ground
        ):
            # The launcher passes this category on, even without debug logging.
            self.log(KEEPS_ITS_SINE, Fmi2Status.warning, "always")
        for warning in (one for one in self._model.warnings if one != KEEPS_ITS_SINE):
            self.log(_for_printf(warning), Fmi2Status.warning)

    @_reported
    def terminate(self) -> None:
        self._require(_RUNNING, _RUNNING, "terminate")
        self._move_to(_TERMINATED)

    @_reported
    def do_step(self, time: float, duration: float) -> bool:
        if self._phase != _RUNNING:
            self._require(_RUNNING, _RUNNING, "step")
        if not 0 < duration <= MAX_TIME:
            raise InputError(f"the step size is {duration:g}; it must be a positive number of s")
        if not -CLOCK_TOLERANCE <= time - self._time <= CLOCK_TOLERANCE:
            raise InputError(f"the step starts at {time} s, but the FMU is at {self._time} s")
        if (end := time + duration) > self._stop_time + CLOCK_TOLERANCE:
            raise InputError(
                f"the step ends at {end} s, after the stop time of {self._stop_time} s"
            )
        # The host's clock is the master's, so that rounding never builds up between the two.
        (self._runner or self._current()).step(time + self._values["calendar_offset"], duration)
        self._time = end
        return True

    @_reported
    def _get_fmu_state(self) -> dict[str, Any]:
        return {
            "signature": self._signature,
            "values": dict(self._values),
            "clock": [self._time, self._stop_time, self._phase],
            "stepper": self._current().save() if self._phase >= _RUNNING else None,
        }

    @_reported
    def _set_fmu_state(self, state: dict[str, Any]) -> None:
        if state.get("signature") != self._signature:
            raise InputError("the saved state is damaged or comes from another FMU")
        parameters = state["values"].keys() - self._inputs
        if not state["stepper"] or any(state["values"][p] != self._values[p] for p in parameters):
            self._runner = None
        self._values = dict(state["values"])
        self._time, self._stop_time, phase = state["clock"]
        if state["stepper"]:
            self._current().restore(state["stepper"])
        self._move_to(phase)

    @staticmethod
    def _fmu_state_from_bytes(state: bytes) -> dict[str, Any]:
        """Decode a saved state, or give an empty one if it is damaged.

        A damaged state is refused when it is set, where the failure can be survived.
        """
        try:
            return dict(json.loads(state))
        except (ValueError, TypeError):
            return {}
