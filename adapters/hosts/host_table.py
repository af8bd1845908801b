"""What each host of an FMU can take, and what its user does next."""

import json
import shlex
from dataclasses import dataclass
from pathlib import Path

from basesimp.errors import InputError, check_choice


@dataclass(frozen=True)
class Host:
    """A program that takes an export.

    The first of each choice is the one that suits it best.

    `next_step` names the file as `{quoted}` for a shell, or as a `{literal}` in double quotes.
    """

    title: str
    runtimes: tuple[str, ...]
    versions: tuple[int, ...]
    interfaces: tuple[str, ...]
    next_step: str
    takes_modelica: bool = False

    def step_after(self, path: Path) -> str:
        literal = json.dumps(path.as_posix(), ensure_ascii=False)
        if path.suffix.lower() == ".mo":
            return f"open {literal} in {self.title}, and connect its heat ports to your room"
        return self.next_step.format(quoted=shlex.quote(str(path)), literal=literal)


_NATIVE_FIRST, _EITHER = ("native", "python"), ("cs", "me", "both")
HOSTS = {
    "fmpy": Host(
        "FMPy",
        ("python", "native"),
        (2, 1, 3),
        _EITHER,
        "run fmpy simulate {quoted} --output-interval 3600 --output-file year.csv",
    ),
    "pyfmi": Host(
        "PyFMI",
        ("python", "native"),
        (2, 1),
        _EITHER,
        'in Python, run pyfmi.load_fmu({literal}).simulate(options={{"ncp": 8760}})',
    ),
    "openmodelica": Host(
        "OpenModelica",
        ("native",),
        (2,),
        ("me", "both"),
        'in omc, run setCommandLineOptions("--allowNonStandardModelica=reinitInAlgorithms") and '
        "importFMU({literal}), and load the model that it writes",
        takes_modelica=True,
    ),
    "dymola": Host(
        "Dymola",
        _NATIVE_FIRST,
        (2, 1, 3),
        ("both", "cs", "me"),
        "in Dymola, run importFMU({literal}). We have not run this host",
        takes_modelica=True,
    ),
    "simulink": Host(
        "Simulink",
        _NATIVE_FIRST,
        (2, 1, 3),
        _EITHER,
        "add an FMU block from Simulink Extras and give it {literal}. We have not run this host",
    ),
    "energyplus": Host(
        "EnergyPlus",
        ("native",),
        (1,),
        ("cs",),
        "name {literal} in an ExternalInterface:FunctionalMockupUnitImport object, or let "
        "basesimp energyplus couple the model for you",
    ),
}


def host_named(name: str) -> Host:
    check_choice("the host", name.lower(), HOSTS)
    return HOSTS[name.lower()]


def choices_for(
    host: Host, is_linear: bool, runtime: str | None, fmi: int | None, interface: str | None
) -> tuple[str, int, str]:
    """The runtime, version and interface: those that are given, and else the host's best."""
    for flag, value, allowed in (
        ("--runtime", runtime, host.runtimes),
        ("--fmi", fmi, host.versions),
        ("--interface", interface, host.interfaces),
    ):
        if value is not None and value not in allowed:
            raise InputError(
                f"{host.title} takes {flag} {' or '.join(map(str, allowed))}, not {value}"
            )
    if runtime is None:
        needs_native = fmi not in (None, 2) or interface not in (None, "cs")
        if needs_native or "python" not in host.runtimes:
            runtime = "native"
        else:
            runtime = host.runtimes[0] if is_linear else "python"
    has_exchange = runtime == "native" and fmi != 1
    return (
        runtime,
        fmi or host.versions[0],
        interface or (host.interfaces[0] if has_exchange else "cs"),
    )
