"""The model's file is input, so nothing in it may crash the host."""

import os
import shutil
from pathlib import Path

import fmpy
import pytest

from basesimp import Period
from basesimp.adapters import export
from basesimp.fmu.binaries import RUNTIME_SOURCES
from tests.helpers.c_programs import SANITIZERS
from tests.helpers.host_cases import sunny_case
from tests.helpers.support import FILES, SLAB, case_of, execute

ROUNDS = int(os.environ.get("BASESIMP_FUZZ_ROUNDS", "600"))


def unpacked(case, folder, **options):
    path = export(case, folder / "a.fmu", interface="both", **options).path
    return Path(fmpy.extract(path, folder / "a")), fmpy.read_model_description(path)


def test_each_kind_of_damage_is_named(tmp_path, capsys):
    folder, description = unpacked(case_of(), tmp_path)
    other = unpacked(case_of(SLAB), tmp_path / "other")[0] / "resources" / "model.bin"
    file = folder / "resources" / "model.bin"
    whole = file.read_bytes()
    for content, message in (
        (b"", "is cut short"),
        (whole[:-8], "is cut short"),
        (whole + bytes(8), "is too long"),
        (whole[:5000] + b"?" + whole[5001:], "is damaged"),
        (whole[:8] + b"\1" + whole[9:], "is from another release"),
        (b"<html>" * 100, "is not one of basesimp's"),
        (other.read_bytes(), "has another GUID"),
        (None, "cannot be found"),
    ):
        file.unlink()
        if content is not None:
            file.write_bytes(content)
        with pytest.raises(Exception, match="Failed to instantiate"):
            fmpy.instantiate_fmu(folder, description, "CoSimulation")
        assert message in capsys.readouterr().out


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
@pytest.mark.slow
def test_fuzzing_under_the_sanitizers(tmp_path):
    build = ("cc", "-std=c99", *SANITIZERS, "-DMODEL_IN_RESOURCES", f"-I{RUNTIME_SOURCES}")
    execute(*build, FILES / "fuzzing_host.c", "-lm", "-ldl", "-o", tmp_path / "host")
    young = sunny_case(period=Period(building_age=0.01))
    for name, case in (("correlations", case_of()), ("fed", case_of()), ("sunny", young)):
        folder, description = unpacked(case, tmp_path / name, outdoor_input=name != "correlations")
        model = folder / "resources" / "model.bin"
        taken = int(execute(tmp_path / "host", model, description.guid, tmp_path, ROUNDS, env={}))
        assert ROUNDS / 10 < taken < ROUNDS * 9 / 10
