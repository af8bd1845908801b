"""Whatever is done to a valid file, it gives a finite result or an `InputError`."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from basesimp import InputError
from basesimp.adapters import read_case, run
from tests.helpers.support import CHICAGO, EXAMPLES

TOKENS = (b"", b"0", b"-1", b"1e308", b"1e-300", b"nan", b"inf", b"9" * 400, b"0.001", b"999")
TOKENS += (b'"', b"[]", b"{}", b"true", b"<a>", b"&x;", b",", b"\n", b"\0", b"\xff", b"1979-05-27")
EDITS = st.lists(
    st.tuples(st.sampled_from("vvvvbldc"), st.floats(0, 0.999), st.sampled_from(TOKENS)),
    min_size=1,
    max_size=3,
)


def damaged(data, edits):
    """Replace a value or a byte, drop or double a line, or cut the rest off."""
    for kind, share, token in edits:
        pattern = {"v": rb"(?<![\w.])-?\d[\d.]*", "l": rb".*\n", "d": rb".*\n"}.get(kind, rb".")
        # An EPW's first rows stand for all of them.
        if places := list(re.finditer(pattern, data[:6000])):
            start, end = places[int(share * len(places))].span()
            new = {"l": b"", "d": data[start:end] * 2}.get(kind, token)
            data = data[:start] + (b"" if kind == "c" else new + data[end:])
    return data


def result_or_clear_error(path, **settings):
    try:
        result = run(read_case(path, **settings))
    except InputError as error:
        assert 0 < len(str(error)) < 1000
    else:
        assert np.isfinite(result.hourly["Q_total"]).all()


SOURCES = [EXAMPLES / f"{name}.toml" for name in ("basement", "slab", "l_shaped_basement", "ohio")]


@pytest.mark.parametrize(
    "source",
    [*SOURCES, EXAMPLES / "house.h2k", EXAMPLES / "basement.bsm"],
    ids=lambda path: path.name,
)
@settings(max_examples=100)
@given(edits=EDITS, engine=st.sampled_from(["basesimp", "basesimp", "2d"]))
@pytest.mark.slow
def test_cases(source, edits, engine, tmp_path):
    (path := tmp_path / source.name).write_bytes(damaged(source.read_bytes(), edits))
    system = "BCIN_1" if source.suffix == ".bsm" else None
    weather = CHICAGO if source.suffix == ".h2k" else None
    result_or_clear_error(path, engine=engine, system=system, weather=weather)


@given(edits=EDITS)
@pytest.mark.slow
def test_weather(edits, tmp_path_factory):
    path = tmp_path_factory.mktemp("weather") / "a.epw"
    path.write_bytes(damaged(CHICAGO.read_bytes(), edits))
    result_or_clear_error(EXAMPLES / "basement.toml", weather=path)
