"""Turns work orders, a roster, or a list of assets, routines or parts into site-file values.

The names in `__all__` are public. The modules below are not.
"""

from wrenchtime.importing.importer import Imported, import_file
from wrenchtime.importing.options import ImportOptions, read_options
from wrenchtime.importing.report import Report
from wrenchtime.importing.sheets import LARGEST_FILE
from wrenchtime.importing.target import SiteError
from wrenchtime.importing.templates import template

__all__ = [
    "LARGEST_FILE",
    "ImportOptions",
    "Imported",
    "Report",
    "SiteError",
    "import_file",
    "read_options",
    "template",
]
