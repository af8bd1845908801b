"""The editor shows what the commands give."""

import pytest

from basesimp.adapters import read_case, run
from basesimp.adapters.editor.preview import Preview, View, figures_of
from tests.helpers.support import EXAMPLES, FILES


@pytest.mark.parametrize(("engine", "live"), [("basesimp", "basesimp"), ("field", "2d")])
def test_a_quick_engine_gives_the_loss_and_2d_the_isotherms(engine, live):
    preview = Preview.of(read_case(EXAMPLES / "slab.toml", engine=engine), View(3, 3))
    figures = figures_of(preview.case, preview.model)
    result = run(read_case(EXAMPLES / "slab.toml", engine=live))
    assert preview.loss == (live, pytest.approx(result.annual.total))
    assert figures.ends[1] == max(max(one.annual) for one in result.assessment.assumed)
    assert len(preview.sections[0].isotherms) == 1


def test_shape_factors_alone_have_no_pictures():
    case = read_case(FILES / "stored" / "version1" / "shape_factors.toml")
    assert not any(dict(Preview.of(case, View()).pictures()).values())
