import zipfile

import numpy as np
import pytest

from basesimp import InputError
from basesimp.adapters import read_case, read_epw
from tests.helpers.support import CHICAGO, EXAMPLES

LINES = CHICAGO.read_text().splitlines()


def test_a_zipped_file(tmp_path, chicago_air):
    with zipfile.ZipFile(tmp_path / "w.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(CHICAGO, "w.epw")
        archive.writestr("w.stat", "Statistics")
        archive.writestr("__MACOSX/._w.epw", "")
    np.testing.assert_array_equal(read_epw(tmp_path / "w.zip").hourly["air"], chicago_air)
    assert "Chicago" in read_case(EXAMPLES / "house.h2k", weather=tmp_path).climate.station
    (tmp_path / "w.zip").write_bytes((tmp_path / "w.zip").read_bytes()[:-500])
    with pytest.raises(InputError, match="cannot be unpacked"):
        read_epw(tmp_path / "w.zip")


def test_a_modelica_table(tmp_path):
    """As the Buildings library converts it: the first hour stands twice, and the last is lost."""
    rows = [line.split(",")[6:] for line in LINES[8:]]
    table = ["\t".join([f"{3600.0 * n}", *row]) for n, row in enumerate(rows[:1] + rows[:-1])]
    header = ["#1", "double tab1(8760,30)", *(f"#{line}" for line in LINES[:8]), "#C1 Time"]
    (tmp_path / "w.mos").write_text("\n".join(header + table))
    ours, original = (read_epw(p, ("sun", "sky", "wind")) for p in (tmp_path / "w.mos", CHICAGO))
    assert (ours.station, ours.latitude) == (original.station, original.latitude)
    for name, values in original.hourly.items():
        np.testing.assert_array_equal(ours.hourly[name][:-1], values[:-1])


def test_sydney_in_nova_scotia_is_not_in_australia(tmp_path):
    def station(name, place):
        (tmp_path / name).write_text("\n".join([f"LOCATION,{place},x,0,0,0,0,0", *LINES[1:]]))

    house = (EXAMPLES / "house.h2k").read_text("utf-8").replace("CHICAGO OHARE", "SYDNEY")
    house = house.replace("<Weather>", "<Weather><Region><English>NOVA SCOTIA</English></Region>")
    (path := tmp_path / "house.h2k").write_text(house, "utf-8")
    station("a.epw", "SYDNEY,-,AUS")
    with pytest.raises(InputError, match=r"a\.epw is in another region"):
        read_case(path, weather=tmp_path)
    assert (
        "the building is in 'SYDNEY, NS'" in read_case(path, weather=tmp_path / "a.epw").notes[-1]
    )
    station("b.epw", "Sydney AP,NS,CAN")
    assert read_case(path, weather=tmp_path).climate.station == "Sydney AP"
