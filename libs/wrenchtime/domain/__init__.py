"""A site and what happens on it, as plain data. No I/O and no clock.

The names in `__all__` are public. The modules below are not.
"""

from wrenchtime.domain.errors import InputError
from wrenchtime.domain.sitefile import read_site

__all__ = ["InputError", "read_site"]
