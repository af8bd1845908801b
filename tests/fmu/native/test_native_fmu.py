import re
import shutil
from functools import cache
from importlib.util import find_spec

import fmpy
import numpy as np
import pytest
from fmpy.validation import validate_fmu

from basesimp import InputError, SolverOptions
from basesimp.adapters import couple_energyplus, export, run, simulate_fmu
from tests.helpers import energyplus_models as models
from tests.helpers.c_programs import AWKWARD_FOLDER, HEADERS, build_host
from tests.helpers.support import (
    AWKWARD_NAME,
    BARE,
    BASEMENT,
    DAY,
    EXAMPLES,
    FILES,
    HOUR,
    SETBACK,
    SLAB,
    YEAR,
    case_of,
    execute,
    python,
    running,
)

needs_cc = pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
VERSIONS = (1, 2, 3)


@pytest.fixture(scope="module")
def native(tmp_path_factory):
    @cache
    def make(engine, fmi, setback=True, outdoor_input=False):
        case = case_of(
            engine=engine,
            name=AWKWARD_NAME,
            indoor=SETBACK if setback else 20.0,
            solver=SolverOptions("coarse"),
        )
        path = tmp_path_factory.mktemp("with space") / "basement.fmu"
        return export(case, path, runtime="native", fmi=fmi, outdoor_input=outdoor_input)

    return make


def assert_same_outputs(instance, stepper):
    for name, value in stepper.outputs().items():
        scale = {"Q": 1e3, "T": 10, "E": 1e9, "G": 1}[name[0]]
        assert abs(instance[name] - value) <= 1e-9 * max(scale, abs(value)), name


@pytest.mark.parametrize("fmi", VERSIONS)
@pytest.mark.parametrize("engine", ["basesimp", "2d", "3d"])
@pytest.mark.slow
def test_validates_and_equals_the_python_stepper(native, engine, fmi):
    exported, random = native(engine, fmi), np.random.default_rng(fmi)
    assert validate_fmu(str(exported.path)) == []
    start = (fmi - 1) * 170.3 * DAY
    stepper = exported.model.stepper(start - 9 * DAY)
    with running(exported.path, start, calendar_offset=-9 * DAY, T_basement=18.0) as instance:
        stepper.inputs["T_basement"] = 18.0
        assert_same_outputs(instance, stepper)
        while instance.time < start + YEAR:
            duration = random.choice([61.5, 600, HOUR, 7.3 * HOUR, 2 * DAY])
            stepper.inputs["T_basement"] = random.uniform(12, 24)
            instance.step(duration, **stepper.inputs)
            stepper.step(duration)
            assert_same_outputs(instance, stepper)


def test_outdoor_input_and_history_offset(native):
    exported = native("2d", 2, outdoor_input=True)
    stepper = exported.model.stepper(40 * DAY, indoor_history_offset=-3.0, outdoor_input=True)
    with running(exported.path, 40 * DAY, indoor_history_offset=-3.0) as instance:
        for outdoor in (-20.0, 5.0, 30.0):
            stepper.inputs = {"T_basement": 20.0, "T_outdoor": outdoor}
            instance.step(5 * HOUR, **stepper.inputs)
            stepper.step(5 * HOUR)
            assert_same_outputs(instance, stepper)


@pytest.mark.parametrize("sanitized", [False, True])
@pytest.mark.parametrize("fmi", VERSIONS)
@pytest.mark.slow
@needs_cc
def test_a_careless_c_host(native, fmi, sanitized, tmp_path):
    with running(native("2d", 2).path) as other:
        (tmp_path / "state").write_bytes(other.fmu.serializeFMUState(other.fmu.getFMUState()))
    exported = native("2d", fmi, setback=False)
    host = build_host(FILES / "careless_host.c", exported.path, tmp_path, sanitized)
    energy = float(execute(*host, tmp_path / "state", env={}))
    assert energy == pytest.approx(1e9 * exported.model.run().annual.total, rel=1e-9)


@pytest.mark.parametrize("engine", ["basesimp", "3d"])
@needs_cc
def test_the_example_c_host(native, engine, tmp_path):
    exported = native(engine, 2)
    printed = execute(*build_host(EXAMPLES / "host.c", exported.path, tmp_path), env={})
    result = exported.model.run()
    assert printed == f"{result.annual.total:.6f} GJ, peak {result.peak:.3f} W\n"


@pytest.mark.parametrize("fmi", VERSIONS)
@pytest.mark.slow
@needs_cc
def test_our_declarations_agree_with_the_standard_headers(native, fmi, tmp_path):
    """Built with either, the layer is the same machine code, and it has every function."""
    sources = tmp_path / "sources"
    fmpy.extract(native("basesimp", fmi).path, tmp_path)
    header = HEADERS / f"fmi{fmi}Functions.h"
    declared = re.findall(
        r"fmi\d(\w+)TYPE\b", (HEADERS / "fmi1Functions.h" if fmi == 1 else header).read_text()
    )
    prototypes = tmp_path / "prototypes.h"
    prototypes.write_text(f'#include <stddef.h>\n#include "{header}"\n')
    if fmi == 1:
        model_exchange = declared[
            declared.index("GetModelTypesPlatform") : declared.index("GetTypesPlatform")
        ]
        declared = [name for name in declared if name not in model_exchange] + ["GetVersion"]
        lines = "".join(f"fmi1{name}TYPE basement_fmi{name};\n" for name in declared)
        prototypes.write_text(prototypes.read_text() + lines)
    compile_ = ("cc", "-std=c99", "-pedantic", "-Wall", "-Werror", "-O0", "-S", "-o", "-")
    ours = execute(*compile_, f"fmi{fmi}.c", cwd=sources)
    standard = ("-DBASESIMP_STANDARD_HEADERS", "-D_GNU_SOURCE", "-include", prototypes)
    theirs = execute(*compile_, *standard, f"fmi{fmi}.c", cwd=sources)
    labels = re.compile(r"\.L\w+")
    assert labels.sub("", ours) == labels.sub("", theirs)
    assert len(declared) > 20
    assert [name for name in declared if not re.search(rf"fmi\d?{name}:", ours)] == []


LIBCOSIM = """
import sys
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver
from libcosimpy.CosimSlave import CosimLocalSlave

execution = CosimExecution.from_step_size(3600 * 10**9)
slave = CosimLocalSlave(sys.argv[1], "basement")
index = execution.add_local_slave(slave)
observer = CosimObserver.create_last_value()
execution.add_observer(observer)
assert execution.step(8760)
print("E_total", observer.last_real_values(index, [6])[0], flush=True)
"""


@pytest.mark.parametrize("fmi", [1, 2])
def test_libcosim(native, fmi):
    exported = native("2d", fmi, setback=False)
    energy = float(python("-c", LIBCOSIM, exported.path).split("E_total")[1].split()[0])
    assert energy == pytest.approx(1e9 * exported.model.run().annual.total, rel=1e-9)


@pytest.mark.parametrize(("runtime", "fmi"), [("python", 2), *(("native", v) for v in VERSIONS)])
@pytest.mark.parametrize("host", ["fmpy", "pyfmi"])
@pytest.mark.slow
def test_host_adapters(host, runtime, fmi, tmp_path):
    if not find_spec(host):
        pytest.skip(f"{host} is not installed; it comes from conda-forge")
    case = case_of(BASEMENT, SLAB, engine="2d", indoor=SETBACK)
    exported = export(case, tmp_path / "two.fmu", runtime=runtime, fmi=fmi)
    if (host, fmi) == ("pyfmi", 3):
        with pytest.raises(InputError, match="--fmi 2"):
            simulate_fmu(exported.path, host=host)
        return
    simulation = simulate_fmu(
        exported.path,
        host=host,
        start=DAY,
        stop=8 * DAY,
        inputs={"T_basement": SETBACK[: 7 * 24]},
        parameters={"calendar_offset": 30 * DAY},
    )
    for name in ("Q_total", "T_floor"):
        expected = exported.model.run().hourly[name][31 * 24 : 38 * 24]
        np.testing.assert_allclose(simulation[name][1:], expected, rtol=1e-8)


@pytest.mark.skipif(not models.CAN_RUN, reason="EnergyPlus needs libX11")
@pytest.mark.slow
def test_two_fmus_with_the_one_identifier_run_in_one_energyplus_model(tmp_path):
    idf, zones = tmp_path / "two.idf", {"Basement": BASEMENT, "Cellar": BARE}
    text = (
        models.header(period="1, 1, , 1, 7, ") + models.basement() + models.basement("Cellar", x=20)
    )
    idf.write_text(text, encoding="utf-8")
    for zone, foundation in zones.items():
        folder = tmp_path / AWKWARD_FOLDER
        idf = couple_energyplus(case_of(foundation), idf, zone, folder, runtime="fmu").idf
    series = models.outputs(models.simulate(idf))
    found = [hours[-1] for (_, name), hours in series.items() if "BELOW GRADE HEAT LOSS" in name]
    expected = [run(case_of(one)).hourly["Q_below_grade"][7 * 24 - 1] for one in zones.values()]
    assert sorted(found) == pytest.approx(expected, rel=0.01)
