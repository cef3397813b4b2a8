"""Exact, fast map overlay: overlay() for GeoDataFrames, and run() for any tool on files."""
from ._errors import Cancelled, Error, OverlaceWarning, UsageError
from ._frames import overlay
from ._library import library as _c
from ._run import run

__all__ = ["Cancelled", "Error", "OverlaceWarning", "UsageError", "overlay", "run"]
__version__: str = _c.overlace_version().decode()
