"""How a key is declared, and how a value is read by its declaration."""

from .forms import Range
from .keys import key, keys_of
from .table import Table

__all__ = ["Range", "Table", "key", "keys_of"]
