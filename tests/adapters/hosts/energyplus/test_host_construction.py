"""EnergyPlus can find transfer functions for whatever we put behind a surface."""

import numpy as np
import pytest

from basesimp import Soil
from basesimp.adapters.hosts.energyplus.coupling.host_construction import (
    HostConstruction,
    with_soil,
)
from basesimp.adapters.hosts.energyplus.model.layers import HostLayer
from tests.helpers import energyplus_models as models


def some_layers(random):
    """Concrete, perhaps with foam on either side, and with a thin layer without mass anywhere."""
    thickness, rsi = random.choice([0.1, 0.15, 0.2, 0.3, 0.5]), random.uniform(0.5, 10)
    layers = [HostLayer(thickness / 1.73, 1.9e6 * thickness, thickness)]
    for extra in (HostLayer(rsi, 1200 * rsi, 0.03 * rsi), HostLayer(random.uniform(0.002, 0.3))):
        if random.random() < 0.6:
            layers.insert(random.integers(len(layers) + 1), extra)
    layers = with_soil(layers, Soil(random.uniform(0.5, 3)))
    return (
        HostConstruction(None, layers, 0, False, False).behind(np.exp(random.uniform(-1, 3))).layers
    )


def floor(number, layers):
    text, names = "", [f"layer {number} {n}" for n in range(len(layers))]
    for name, one in zip(names, layers, strict=True):
        if one.capacity:
            properties = f"{one.thickness / one.resistance}, {one.capacity / one.thickness / 1000}"
            text += f"Material, {name}, Rough, {one.thickness}, {properties}, 1000;\n"
        else:
            text += f"Material:NoMass, {name}, Rough, {one.resistance};\n"
    corners = f"{number}, 0, 0, {number}, 1, 0, {number + 1}, 1, 0"
    return f"""{text}Construction, c{number}, {", ".join(reversed(names))};
    BuildingSurface:Detailed, s{number}, Floor, c{number}, Room, , Ground, , NoSun, NoWind, , 3,
      {corners};
    """


@pytest.mark.skipif(not models.CAN_RUN, reason="EnergyPlus needs libX11")
@pytest.mark.slow
def test_transfer_functions_converge(tmp_path):
    random = np.random.default_rng(1)
    floors = "".join(floor(number, some_layers(random)) for number in range(200))
    zone = "Zone, Room, 0, 0, 0, 0, 1, 1, 3, 300;"
    (tmp_path / "in.idf").write_text(models.header(4, "1, 1, , 1, 1, ") + zone + floors)
    assert models.severe_errors(models.simulate(tmp_path / "in.idf")) == []
