"""What the editor reads and writes."""

import codecs
import json
import os
import shutil

import pytest

from basesimp import InputError
from basesimp.adapters.editor.draft import ChangedOnDiskError, Draft
from tests.helpers.support import CHICAGO

SLAB = '[foundation]\nsystem = "SCB_25" # mine\nrsi = 2\nlength = 9\nwidth = 7\n'
CLIMATE = "[climate]\nair = 5\n"


@pytest.fixture
def draft(tmp_path):
    (path := tmp_path / "house" / "a.toml").parent.mkdir()
    path.write_text(SLAB + CLIMATE)
    return Draft(path)


def test_saving_keeps_line_ends_mark_and_permissions(draft):
    original = codecs.BOM_UTF8 + (SLAB + CLIMATE).replace("\n", "\r\n").encode()
    draft.path.write_bytes(original)
    draft.path.chmod(0o600)
    draft.load()
    draft.text = draft.text.replace("9", "10")
    assert draft.has_changes
    draft.save()
    assert draft.path.read_bytes() == original.replace(b"9", b"10") and not draft.has_changes
    assert draft.path.stat().st_mode & 0o777 == 0o600 or os.name == "nt"
    assert list(draft.path.parent.iterdir()) == [draft.path]


def test_another_programs_change_is_replaced_only_on_request(draft):
    draft.path.write_text("theirs")
    with pytest.raises(ChangedOnDiskError):
        draft.save()
    assert draft.path.read_text() == "theirs"
    draft.save(overwrites=True)
    assert draft.path.read_text() == SLAB + CLIMATE


def test_a_save_that_fails_halfway_leaves_the_file(draft):
    resource = pytest.importorskip("resource")
    draft.text += "# more\n" * 100
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (200, limits[1]))
    try:
        with pytest.raises(InputError, match="cannot be written"):
            draft.save()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert draft.path.read_text() == SLAB + CLIMATE and draft.has_changes
    assert list(draft.path.parent.iterdir()) == [draft.path]


def test_a_read_only_case_is_not_replaced(draft):
    draft.path.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        draft.save()


@pytest.mark.parametrize(
    "lines",
    [
        "systems = NAME",
        "systems = [NAME]",
        "climate.weather = NAME",
        "Climate.WEATHER = NAME",
        "climate.air = NAME",
        "indoor.temperature = { File = NAME }",
        "room = [{ name = 'a', temperature = NAME }]",
        "foundation = [{ floor_heating.flux = NAME }]",
        "soil.water_table_temperature = NAME",
        "surface.paving.sol_air = NAME",
    ],
)
def test_no_key_reads_outside_the_folder(lines, draft, tmp_path):
    (outside := tmp_path / "private.csv").write_text("private\n")
    (draft.path.parent / "link.csv").symlink_to(outside)
    (draft.path.parent / "weather").mkdir()
    (draft.path.parent / "weather" / "link.epw").symlink_to(outside)
    for name in ("../private.csv", "..\\private.csv", str(outside), "link.csv", "weather", ".."):
        with pytest.raises(InputError, match="outside the case's folder"):
            draft.case_of(lines.replace("NAME", json.dumps(name)))


def test_it_reads_inside_the_folder_and_what_was_named_at_the_start(draft, tmp_path):
    shutil.copy(CHICAGO, tmp_path / "outside.epw")
    shutil.copy(CHICAGO, draft.path.parent / "inside.epw")
    assert "Chicago" in draft.case_of(SLAB + '[climate]\nweather = "inside.epw"').climate.station
    draft.path.write_text(text := SLAB + '[climate]\nweather = "../outside.epw"')
    draft.load()
    with pytest.raises(InputError, match="outside the case's folder"):
        draft.case_of(draft.text)
    assert "Chicago" in Draft(draft.path).case_of(text).climate.station


@pytest.mark.parametrize(("name", "message"), [("a.h2k", "convert"), ("a.toml", "no such file")])
def test_what_cannot_be_edited(name, message, cli, tmp_path):
    status, _, error = cli("edit", tmp_path / name, "--no-browser")
    assert status == 2 and message in error
