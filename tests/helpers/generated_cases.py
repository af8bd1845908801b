"""Whole cases from a seed: a plan and its rooms, and then keys drawn from the declarations.

A new key is drawn without a change here, unless only a few of its values make sense.
"""

import random
from datetime import datetime

import numpy as np

from basesimp import Foundation, InputError
from basesimp.adapters import read_case
from basesimp.adapters.engines import CORRELATIONS
from basesimp.adapters.formats.case_keys import CASE_FILE
from basesimp.adapters.formats.key_paths import Changes
from basesimp.declarations.forms import Flag, ListOf, Number, Words
from basesimp.declarations.keys import TableOf, keys_of, table_in
from tests.helpers.support import CHICAGO, LONDON

# The plan, the names and the files come with the outline of a case. The rest would only be slow.
NOT_DRAWN = {"foundation", "room", "name", "outline", "courtyards", "system", "shape_factors"}
NOT_DRAWN |= {"version", "systems", "notes", "weather", "hourly", "location", "region", "method"}
NOT_DRAWN |= {"engine", "units", "resolution", "time_step", "column"}
# What a number is likely to be, by its unit. One with a default is drawn around that.
LIKELY = {
    "m": (0.05, 2.5),
    "m²": (1, 12),
    "m³": (50, 300),
    "m²K/W": (0.2, 5),
    "°C": (2, 24),
    "K": (0.2, 8),
    "W/mK": (0.3, 2.5),
    "kg/m³": (500, 2400),
    "J/kgK": (700, 1800),
    "W/m²K": (3, 30),
    "W/K": (5, 150),
    "K·d": (2000, 6000),
    "years": (0, 5),
    "days": (-30, 30),
}
LIKELY_BY_NAME = {
    "thickness": (0.02, 0.25),
    "length": (0.5, 9),
    "water_table": (3, 20),
    "adiabatic_depth": (6, 25),
    "far_field": (3, 25),
    "neighbour_distance": (1, 12),
    "exposed_perimeter": (0, 24),
    "flux": (-5, 25),
    "gains": (0, 600),
    "air_changes": (0, 3),
    "snow_depth": (0, 0.4),
    "water_content": (0.05, 0.35),
    "years": (1, 2),
    "edges": (1, 4),
    "unexposed_edges": (1, 4),
}
ENGINES = {"basesimp": 30, "2d": 50, "3d": 11, "field": 9}


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.rooms = []

    def document(self):
        """Keys that spoil the case are dropped, but for a few that test the refusal."""
        document = self._outline()
        for _ in range(self.random.randint(3, 30)):
            path, value = self.change(document)
            try:
                # The correlations are quick to find a wall that misses the grade, and its like.
                CORRELATIONS.estimate(read_case(changed := with_key(document, path, value)))
            except InputError:
                if self.random.random() > 0.01:
                    continue
                return with_key(document, path, value)
            document = changed
        return document

    def change(self, document):
        """Draw the path of a key that one of the document's tables could have, and a value."""
        paths = list(_paths(CASE_FILE, document, ""))
        path, key = self.random.choice(paths)
        return path, self._value(key.form, key)

    def _outline(self):
        engine = self.random.choices(list(ENGINES), list(ENGINES.values()))[0]
        count = self.random.choice([1, 1, 2] if engine == "field" else [1, 1, 2, 2, 3])
        has_rooms = self.random.random() < (0.4 if count == 1 else 0.75 * (engine != "field"))
        has_room_above = self.random.random() < (0.2 if engine == "field" else 0.5)
        self.rooms = ["house", "Café & bar", "store", "loft"][
            : (count + has_room_above) * has_rooms
        ]
        foundations, left = [], 0.0
        for number in range(count):
            foundations.append(self._foundation(left, length := self._between(4, 12)))
            left += length + self.random.choice([0, 0, 0, 2])
            if self.rooms:
                foundations[-1]["room"] = self.rooms[-1 - number]
        if engine == "basesimp" and not self.rooms and self.random.random() < 0.2:
            key = keys_of(Foundation)["shape_factors"]
            foundations.append({"name": "factors", key.name: self._value(key.form, key)})
        document = {"engine": engine, "foundation": foundations, "soil": {}, "solver": {}}
        document |= {"films": {}, "surface": {}, "period": {}}
        document["room"] = [self._room(name, count) for name in self.rooms]
        document["climate"] = self.random.choice([{"weather": str(CHICAGO)}, {"air": LONDON}])
        if engine in ("3d", "field"):
            document["solver"]["resolution"] = "coarse"
        if engine == "field":
            document["solver"]["time_step"] = 86400
        if self.random.random() < 0.1:
            air = [round(self.random.gauss(5, 6), 1) for _ in range(24 * 45)]
            document["period"]["weather"] = {"start": datetime(2024, 2, 1), "air": air}
        return document

    def _foundation(self, left, length):
        right, width = left + length, self._between(4, 10)
        corners = [[left, 0], [right, 0], [right, width], [left, width]]
        if self.random.random() < 0.25:
            middle = left + length / 2
            corners[3:] = [[middle, width], [middle, width + 3], [left, width + 3]]
        is_drawn = self.rooms or self.random.random() < 0.5
        table = {"outline": corners} if is_drawn else {"length": length, "width": width}
        is_slab = self.random.random() < 0.35
        if not is_slab:
            table |= {"height": 2.5, "depth": self.random.choice([2.0, self._between(0.7, 2.3)])}
        if is_drawn and length > 7 and width > 7 and self.random.random() < 0.3:
            table["courtyards"] = [[[left + 2, 2], [left + 4, 2], [left + 4, 5], [left + 2, 5]]]
        is_described = self.random.random() < 0.7
        if self.random.random() < 0.3:
            side = {"edges": [1]} if is_drawn else {"length": length}
            side |= {} if is_slab else {"depth": self.random.choice([0, 1.1, [0.2, 1.8]])}
            table["sides"] = [side | {"construction": {}} if is_described else side]
        if is_described:
            return table | {"construction": {"wall": "none" if is_slab else "concrete"}}
        systems = ["SCB_25", "SCA_17", "SCB_1"] if is_slab else ["BCIN_1", "BCEN_2", "BCCN_1"]
        return table | {"system": self.random.choice(systems), "rsi": self._between(1, 5)}

    def _room(self, name, count):
        has_foundation = name in self.rooms[-count:]
        must_float = len(self.rooms) > count and name == self.rooms[-1]
        if name == "house" or not (must_float or self.random.random() < 0.5):
            return {"name": name}
        if has_foundation and self.random.random() < 0.5:
            linked = {"under": "house", "ceiling_rsi": self._between(0.2, 4)}
        else:
            linked = {"links": [{"to": "house", "ua": self._between(10, 90)}]}
        return {"name": name, "temperature": "floating", "volume": 120} | linked

    def _value(self, form, key):
        options = [one for one in form.options() if _can_draw(one)]
        # Single values and tables come up more often than lists of them.
        option = self.random.choices(options, [1 if type(o) is ListOf else 2 for o in options])[0]
        match option:
            case Number():
                return self._number(option, key)
            case Words():
                return self.random.choice(option.choices)
            case Flag():
                return self.random.random() < 0.5
            case ListOf(item=item, counts=counts):
                count = counts[0] if counts else self.random.randint(1, 2)
                items = [self._value(item, key) for _ in range(count)]
                return sorted(items) if count == 2 and type(item) is Number else items
            case TableOf(keys=keys):
                return {
                    name: self._value(own.form, own)
                    for name, own in keys.items()
                    if (own.is_required and not option.is_partial)
                    or (_is_drawn(own) and self.random.random() < _share_of(name, keys))
                }
        if key.name in ("to", "under"):
            return self.random.choice([*self.rooms, "outdoors"])
        return f"probe_{self.random.randint(1, 99)}"

    def _number(self, form, key):
        low, high, unit, _ = form.range
        if self.random.random() < 0.03 and low >= 0:
            return low
        default = key.default if isinstance(key.default, float) else 0
        around = (default / 2, default * 1.6) if default > 0 else LIKELY.get(unit, (0, 1))
        least, most = np.clip(LIKELY_BY_NAME.get(key.name, around), low, high).tolist()
        if form.is_whole:
            return self.random.randint(int(least), int(most))
        return default if default and self.random.random() < 0.1 else self._between(least, most)

    def _between(self, low, high):
        return float(f"{self.random.uniform(low, high):.3g}")


def _share_of(name, keys):
    """How often a new table states a key. Most layers need these two, and most sides a place."""
    return 0.8 if name in ("material", "thickness") and "material" in keys else 0.3


def _can_draw(form):
    if isinstance(form, TableOf):
        return "file" not in form.keys
    return type(form).__name__ != "FileName"


def _is_drawn(key):
    return key.name not in NOT_DRAWN and any(map(_can_draw, key.form.options()))


def _paths(form, table, prefix):
    """Each key of a table, and of the tables that it has, with its path."""
    for name, key in form.keys.items():
        held, inner = table.get(name), table_in(key.form)
        # A table of the top level is changed key by key.
        if _is_drawn(key) and (prefix or not isinstance(held, dict)):
            yield prefix + name, key
        if name == "weather":
            continue
        items = enumerate(held, 1) if isinstance(held, list) else [("", held)]
        for number, item in items:
            if inner and isinstance(item, dict):
                own = table_in(key.form, next(iter(item), ""))
                yield from _paths(own, item, f"{prefix}{name}.{number}".rstrip(".") + ".")


def with_key(document, path, value):
    changes = Changes(CASE_FILE, document, lambda form, given, place: given)
    changes.set(path, value)
    return changes.document
