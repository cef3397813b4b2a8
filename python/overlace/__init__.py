"""Exact, fast map overlay.

Each tool is a function on GeoDataFrames, Arrow streams or paths, and run() runs one between files. overlay(),
sjoin() and sjoin_nearest() stand in for those of GeoPandas. The module `shapes` works on Shapely's arrays.
"""

from typing import TYPE_CHECKING

from . import shapes as shapes
from ._errors import Cancelled as Cancelled
from ._errors import Error as Error
from ._errors import OverlaceWarning as OverlaceWarning
from ._errors import UsageError as UsageError
from ._library import library as _c
from ._overlay import overlay as overlay
from ._run import run as run
from ._sjoin import sjoin as sjoin
from ._sjoin import sjoin_nearest as sjoin_nearest
from ._tables import ArrowResult as ArrowResult
from ._tools import functions as _functions

if TYPE_CHECKING:
    from ._signatures import *  # noqa: F401, F403
else:
    _made = _functions()
    globals().update(_made)
    __all__ = [
        "ArrowResult",
        "Cancelled",
        "Error",
        "OverlaceWarning",
        "UsageError",
        "overlay",
        "run",
        "shapes",
        "sjoin",
        "sjoin_nearest",
        *_made,
    ]

__version__: str = _c.overlace_version().decode()
