"""A sample of the generated cases. `tests/helpers/generated_checks.py` runs any number."""

from collections import Counter

import pytest

from basesimp.adapters.formats.documents import plain
from tests.helpers.generated_cases import Generator
from tests.helpers.generated_checks import check


def dotted_keys(value, prefix=""):
    for item in value if isinstance(value, list) else [value]:
        for name, own in item.items() if isinstance(item, dict) else ():
            yield prefix + name
            yield from dotted_keys(own, f"{prefix}{name}.")


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_a_case_runs_reads_back_and_equals_its_fmus(seed, tmp_path):
    # About one case in twelve is refused, and then another takes its place.
    assert any(check(seed + 100 * attempt, tmp_path) == "ran" for attempt in range(4))


@pytest.mark.slow
def test_the_cases_mix_our_features():
    documents = [plain(Generator(seed).document()) for seed in range(40)]
    counts = Counter(key for document in documents for key in set(dotted_keys(document)))
    features = "foundation.sides", "foundation.floor_heating", "soil.layers", "room.links"
    features += "soil.adiabatic_depth", "surface.boundary", "period.building_age", "period.weather"
    assert [key for key in features if not counts[key]] == []
    assert {document["engine"] for document in documents} == {"basesimp", "2d", "3d", "field"}
    assert Generator(3).document() == Generator(3).document()
