"""A case's text while it is edited, the files that it may read, and its way back to the disk."""

import codecs
import os
import stat
from contextlib import suppress
from pathlib import Path

from basesimp.adapters.files.reading import CASE_LIMIT, MEGABYTE, decode, read_bytes
from basesimp.adapters.files.writing import write_whole
from basesimp.adapters.formats.case_file import case_from, read_document
from basesimp.adapters.formats.case_keys import file_leaves, named_files
from basesimp.adapters.formats.documents import file_in
from basesimp.adapters.formats.overrides import Overrides
from basesimp.description.case import Case
from basesimp.errors import InputError, located, quoted


class ChangedOnDiskError(InputError):
    """Another program has changed or removed the file since the editor read it."""


class Draft:
    """The case file's text while it is edited.

    `text` has plain line ends. The file gets its own back, with its byte-order mark and
    permissions.
    """

    def __init__(self, path: Path) -> None:
        if path.suffix.lower() != ".toml":
            raise InputError(
                f"{path}: only a .toml case can be edited; make one with basesimp convert or "
                "basesimp new"
            )
        self.path = path
        self.load()
        self._folder = _real(path.parent)
        named = named_files(path)
        self._named_at_start = {file for one in named for file in _opened_for(one)}

    def load(self) -> None:
        """Take what is on the disk, in place of any changes."""
        with located(self.path):
            data = read_bytes(self.path, CASE_LIMIT)
            text = decode(data)
        self._on_disk, self._line_end = data, "\r\n" if "\r\n" in text else "\n"
        self.text = self._saved = text.replace("\r\n", "\n").replace("\r", "\n")

    @property
    def has_changes(self) -> bool:
        return self.text != self._saved

    def has_changed_on_disk(self) -> bool:
        try:
            return read_bytes(self.path, CASE_LIMIT) != self._on_disk
        except InputError:
            return True

    def save(self, overwrites: bool = False) -> None:
        """Replace the file whole. Another program's changes are replaced only if `overwrites`."""
        if not overwrites and self.has_changed_on_disk():
            raise ChangedOnDiskError(f"{self.path} has changed on the disk since it was read")
        _check_size(self.text)
        mode = stat.S_IMODE(self.path.stat().st_mode) if self.path.exists() else None
        if mode is not None and not mode & stat.S_IWUSR:
            raise InputError(f"{self.path}: is read-only")
        mark = codecs.BOM_UTF8 if self._on_disk.startswith(codecs.BOM_UTF8) else b""
        data = mark + self.text.replace("\n", self._line_end).encode("utf-8", "replace")
        write_whole(self.path, data)
        self._on_disk, self._saved = data, self.text
        if mode is not None:
            # Some file systems have no permissions.
            with suppress(OSError):
                self.path.chmod(mode)

    def case_of(self, text: str) -> Case:
        """The case that this text would be if it were saved."""
        _check_size(text)
        document = read_document(self.path, Overrides(), text)
        for name in (leaf.value for leaf in file_leaves(document)):
            if not self._may_read(file_in(self.path.parent, name)):
                raise InputError(
                    f"{quoted(name)} is outside the case's folder, where the editor reads only "
                    "what the case named at the start; copy it into the folder, or save and start "
                    "the editor again"
                )
        return case_from(document, self.path.parent)

    def _may_read(self, path: Path) -> bool:
        return all(
            file.is_relative_to(self._folder) or file in self._named_at_start
            for file in _opened_for(path)
        )


def _opened_for(path: Path) -> list[Path]:
    """Resolve a path and, for a folder, its files, which are all opened to pick the weather."""
    try:
        return [_real(path), *map(_real, path.iterdir())]
    except OSError:
        return [_real(path)]


def _real(path: Path) -> Path:
    """Resolve a path. Unlike `Path.resolve`, do not fail on a link that leads to itself."""
    return Path(os.path.realpath(path))


def _check_size(text: str) -> None:
    if len(text.encode("utf-8", "replace")) > CASE_LIMIT:
        raise InputError(f"the text is longer than a case's limit of {CASE_LIMIT // MEGABYTE} MB")
