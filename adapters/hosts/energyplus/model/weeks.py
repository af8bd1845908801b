"""A model's schedules and zone lists, read for one week of each month."""

import calendar
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from idfkit import new_document, schedules

from basesimp.year import Floats

from .faces import Face
from .idf_file import Document, Entry, named, objects, text_of

# A row for each month and a column for each hour of a week that starts on about this day.
WEEKS = (12, 168)
FIRST_DAY = 8
_YEAR = 2017
_SCHEDULES = tuple(f"Schedule:{kind}" for kind in ("Constant", "Compact", "Year", "File"))


class WeekReader:
    """A reader of a model's schedules as weeks. `faces` has each zone's, by the zone's name."""

    def __init__(self, document: Document, faces: list[Face], folder: Path) -> None:
        self.document, self._folder = document, folder
        self._no_holidays = new_document(document.version)
        self._read: dict[str, Floats | None] = {}
        self.faces: dict[str, list[Face]] = {}
        for face in faces:
            self.faces.setdefault(face.zone, []).append(face)
        self.spelling = {zone.upper(): zone for zone in self.faces}

    @property
    def unread(self) -> list[str]:
        """The schedules that could not be followed."""
        return [name for name, weeks in self._read.items() if name and weeks is None]

    def hourly(self, entry: Entry | None, key: str, default: float | Floats) -> Floats:
        """The schedule that a field names, in the shape of `WEEKS`."""
        if (name := text_of(entry, key)) not in self._read:
            schedule = named(self.document, name, *_SCHEDULES)
            try:
                self._read[name] = np.array([self._week(schedule, month) for month in range(1, 13)])
            # The library raises errors of many kinds, and a guess is enough for a history.
            except Exception:
                self._read[name] = None
        found = self._read[name]
        return np.zeros(WEEKS) + (default if found is None else found)

    def _week(self, schedule: Entry, month: int) -> Floats:
        """Read a week of a schedule. The library is slow, so Friday stands for all weekdays."""
        friday = FIRST_DAY + (calendar.FRIDAY - calendar.weekday(_YEAR, month, FIRST_DAY)) % 7
        # It finds the model's holidays anew for each hour, and only this kind needs the model.
        document = self.document if schedule.obj_type == "Schedule:Year" else self._no_holidays
        days = (month, friday), (month, friday + 2)
        hours = schedules.values(
            schedule, _YEAR, 1, *days, document=document, base_path=self._folder
        )
        return np.repeat(np.reshape(hours, (3, 24)), [5, 1, 1], axis=0).ravel()

    def starting(self, *starts: str) -> list[Entry]:
        """The objects whose kind starts so."""
        kinds = [kind for kind in list(self.document.keys()) if kind.startswith(starts)]
        return objects(self.document, *kinds)

    def zones_of(self, entry: Entry) -> Iterator[tuple[str, float]]:
        """The zones that an object serves, each with the m² of floor that it serves there."""
        keys = (key for key in entry.data if key.startswith("zone_") and key.endswith("name"))
        name = next((text_of(entry, key) for key in keys), "")
        names = [name]
        if group := named(self.document, name, "ZoneList", "SpaceList"):
            members = group.data.get("zones") or group.data.get("spaces") or ()
            names = [str(value).upper() for member in members for value in dict(member).values()]
        for name in names:
            space = None if name in self.spelling else named(self.document, name, "Space")
            if zone := self.spelling.get(text_of(space, "zone_name") if space else name):
                floors = [face for face in self.faces[zone] if face.kind == "FLOOR"]
                own = [f for f in floors if not space or text_of(f.entry, "space_name") == name]
                yield zone, sum(face.gross_area for face in own)


def first_number(entry: Entry, part: str) -> float:
    """The first number whose field has this in its name. The full names vary with the version."""
    numbers = (v for key, v in entry.data.items() if part in key and isinstance(v, int | float))
    return float(next(numbers, 0.0))
