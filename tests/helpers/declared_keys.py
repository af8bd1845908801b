"""The keys that a case file takes."""

from basesimp.adapters.formats.case_keys import CASE_FILE
from basesimp.declarations.forms import ListOf
from basesimp.declarations.keys import TableOf


def all_keys(form=CASE_FILE, prefix=""):
    """Each key of a case file with its dotted name."""
    for option in form.options():
        if isinstance(option, ListOf):
            yield from all_keys(option.item, prefix)
        for name, key in option.keys.items() if isinstance(option, TableOf) else ():
            yield prefix + name, key
            yield from all_keys(key.form, f"{prefix}{name}.")
