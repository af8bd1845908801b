import json

import pytest

from basesimp.adapters.validation import SUITES, corners, plans, validate


@pytest.mark.parametrize("suite", SUITES)
@pytest.mark.slow
def test_suite(suite, request):
    if suite in ("following", "climates"):
        request.getfixturevalue("reference_data")
    # These two sweeps take minutes in 3-D, so the test takes half of each.
    halves = {
        "corners": corners.checks(corners.POINTS[1::2]),
        "plans": plans.checks(("BCIN_1", "SCN_1")),
    }
    checks = list(halves.get(suite) or validate([suite]))
    assert checks
    assert [check for check in checks if not check.passed] == []


@pytest.mark.slow
def test_the_command_prints_json_and_writes_a_page(cli, tmp_path):
    status, output, _ = cli(
        "validate", "--suite=iso10211", "--json", "--markdown", tmp_path / "v.md"
    )
    keys = {"suite", "case", "quantity", "value", "reference", "tolerance", "passed"}
    assert status == 0
    assert all(keys <= set(check) for check in json.loads(output))
    assert (tmp_path / "v.md").read_text(encoding="utf-8").count("| pass |") == 17
