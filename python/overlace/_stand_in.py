"""What the stand-ins for GeoPandas' functions share. They follow the version that is installed."""
from __future__ import annotations

import re
import warnings
from typing import Any

from ._errors import OverlaceWarning

ABSENT = -1


def version_of(package: Any) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", package.__version__)[:2]))


def geopandas_version() -> tuple[int, ...]:
    import geopandas

    return version_of(geopandas)


def merge_keeps_order() -> bool:
    import pandas

    return version_of(pandas) >= (2, 2)


def warn_of_other_crs(frames: dict[str, Any], stacklevel: int) -> None:
    """GeoPandas goes on with the numbers as they are, and so do its stand-ins."""
    (first_name, first), (second_name, second) = ((name, frame.crs) for name, frame in frames.items())
    if first != second:
        first, second = (crs.to_string() if crs else None for crs in (first, second))
        message = (f"CRS mismatch: {first_name} has {first} and {second_name} has {second}. "
                   "Use to_crs() on one of them.")
        warnings.warn(message, OverlaceWarning, stacklevel=stacklevel + 1)


def merge_order(second: Any, second_rows: int) -> Any:
    """The order in which pairs leave an inner merge on their second rows, which pandas has changed."""
    import numpy as np
    import pandas as pd

    if merge_keeps_order():
        return np.arange(len(second))
    merged = pd.DataFrame({"second": second}).merge(
        pd.DataFrame(index=pd.RangeIndex(second_rows)), left_on="second", right_index=True)
    return merged.index.to_numpy(np.int64)
