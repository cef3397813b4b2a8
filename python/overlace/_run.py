from __future__ import annotations

import os
import warnings
from typing import Any

from ._errors import OverlaceWarning
from ._job import Job, ProgressFunction
from ._messages import warn_of_skipped
from ._options import tool_words


def run(
    tool: str, *files: str | os.PathLike[str], progress: ProgressFunction | None = None, **options: object
) -> dict[str, Any]:
    """Runs a tool on its inputs and output, and returns what --report would write.

        run("dissolve", "counties.shp", "states.gpkg", by=["state"], overwrite=True)

    The options are the command line's, with underscores for dashes. `progress` is told the share done,
    from another thread, and may return False to cancel. Raises UsageError, Cancelled or Error.
    """
    report = Job().run([*tool_words(tool, options), "--", *map(os.fsdecode, files)], progress)
    warn_of(report)
    return report


def warn_of(report: dict[str, Any]) -> None:
    """Warns the caller's caller."""
    for warning in report["warnings"]:
        warnings.warn(warning, OverlaceWarning, stacklevel=3)
    warn_of_skipped(report, {}, stacklevel=3)
