"""The stand-ins for GeoPandas' spatial joins. The library finds the pairs, and pandas takes the rows."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any, Literal

from ._errors import OverlaceWarning, UsageError
from ._job import ProgressFunction
from ._stand_in import ABSENT, geopandas_version, merge_order, warn_of_other_crs

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

    from ._pairs import Matcher, Pairs

How = Literal["inner", "left", "right"]
PREDICATES = (
    "intersects",
    "contains",
    "within",
    "covers",
    "covered_by",
    "touches",
    "crosses",
    "overlaps",
    "equals",
    "contains_properly",
    "dwithin",
    None,
)
NAMES = ("left_df", "right_df")


def sjoin(
    left_df: GeoDataFrame,
    right_df: GeoDataFrame,
    how: How = "inner",
    predicate: str | None = "intersects",
    lsuffix: str | None = "left",
    rsuffix: str | None = "right",
    distance: Any = None,
    on_attribute: Any = None,
    *,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> GeoDataFrame:
    """As geopandas.sjoin(), with the same rows, index, columns and suffixes.

    distance: for the predicate "dwithin", one number or one for each row of left_df.
    on_attribute: columns in which a pair must also be equal.
    progress: told the share done, from another thread; it may return False to cancel.
    """
    from ._pairs import Matcher

    check_frames(left_df, right_df, how)
    if predicate not in PREDICATES:
        raise UsageError(f"predicate needs one of {', '.join(map(str, PREDICATES))}, not {predicate!r}")
    if (predicate == "dwithin") != (distance is not None):
        raise UsageError("distance goes with the predicate 'dwithin', which needs it")
    shared = [] if on_attribute is None else on_attribute
    shared = list(shared) if isinstance(shared, (list, tuple)) else [shared]
    for name, frame in zip(NAMES, (left_df, right_df)):
        for column in shared:
            if column not in frame.columns or column == frame.geometry.name:
                raise UsageError(f"on_attribute names {column!r}, which is not an attribute of {name}")

    pairs = related(
        Matcher(NAMES, threads, progress), left_df.geometry, right_df.geometry, predicate, distance
    )
    for column in shared:
        ours, theirs = left_df[column].values.take(pairs.first), right_df[column].values.take(pairs.second)
        pairs = pairs.chosen(ours == theirs)
    return joined(
        left_df, right_df.drop(columns=shared) if shared else right_df, pairs, how, lsuffix, rsuffix
    )[0]


def sjoin_nearest(
    left_df: GeoDataFrame,
    right_df: GeoDataFrame,
    how: How = "inner",
    max_distance: float | None = None,
    lsuffix: str | None = "left",
    rsuffix: str | None = "right",
    distance_col: str | None = None,
    exclusive: bool = False,
    *,
    threads: int | None = None,
    progress: ProgressFunction | None = None,
) -> GeoDataFrame:
    """As geopandas.sjoin_nearest(), with the same rows, index, columns and suffixes.

    Distances are in the units of the CRS, even in degrees. join(nearest=1) measures on the ellipsoid there.
    exclusive: a geometry that equals a row's own is not its nearest.
    progress: told the share done, from another thread; it may return False to cancel.
    """
    from ._geometry import shapes_of
    from ._pairs import Matcher

    check_frames(left_df, right_df, how)
    if max_distance is not None and not max_distance > 0:
        raise UsageError(f"max_distance must be more than 0, not {max_distance}")
    if any(frame.crs and frame.crs.is_geographic for frame in (left_df, right_df)):
        warnings.warn(
            "Geometry is in a geographic CRS, so sjoin_nearest compares degrees, as GeoPandas does. "
            "overlace.join(nearest=1) measures on the ground.",
            OverlaceWarning,
            stacklevel=2,
        )
    step = -1 if how == "right" else 1
    first, second = [shapes_of(frame.geometry) for frame in (left_df, right_df)][::step]
    limit = None if max_distance == float("inf") else max_distance
    pairs = Matcher(NAMES[::step], threads, progress).nearest(first, second, limit, exclusive)
    rows, distances = joined(
        left_df, right_df, pairs if step == 1 else pairs.swapped(), how, lsuffix, rsuffix
    )
    if distance_col is not None:
        rows[distance_col] = distances
    return rows


def check_frames(left_df: object, right_df: object, how: str) -> None:
    from geopandas import GeoDataFrame

    frames = dict(zip(NAMES, (left_df, right_df)))
    for name, frame in frames.items():
        if not isinstance(frame, GeoDataFrame):
            raise UsageError(f"{name} must be a GeoDataFrame, not {type(frame).__name__}")
    if how not in ("inner", "left", "right"):
        raise UsageError(f"how needs one of inner, left, right, not {how!r}")
    warn_of_other_crs(frames, stacklevel=3)


def related(matcher: Matcher, left: Any, right: Any, predicate: str | None, distance: Any) -> Pairs:
    from ._geometry import shapes_of

    if predicate is None:
        left, right = left.envelope, right.envelope
    first, second = shapes_of(left), shapes_of(right)
    if predicate == "dwithin":
        return matcher.within_distance(first, second, distance)
    if predicate == "contains_properly":
        solid = left.where(~left.is_empty)
        if (solid.geom_type == "GeometryCollection").any():
            raise UsageError("contains_properly needs boundaries, and a collection in left_df has none")
        on_border = matcher.pairs(shapes_of(solid.boundary), second, {})
        return matcher.pairs(first, second, {"relation": "contains"}).without(on_border)
    return matcher.pairs(first, second, {"relation": (predicate or "intersects").replace("_", "-")})


def with_unmatched(pairs: Pairs, rows: int) -> Pairs:
    """Each first row that has no pair gets one with ABSENT. The pairs are in order, and stay so."""
    import numpy as np

    lone = np.flatnonzero(np.bincount(pairs.first, minlength=rows) == 0)
    places = np.searchsorted(pairs.first, lone)
    distances = None if pairs.distances is None else np.insert(pairs.distances, places, np.nan)
    first, second = np.insert(pairs.first, places, lone), np.insert(pairs.second, places, ABSENT)
    return pairs._replace(first=first, second=second, distances=distances)


def index_labels(frame: Any, suffix: str | None, taken: Any) -> list[Any]:
    """The columns that the levels of a frame's index become."""
    labels = []
    for level, name in enumerate(frame.index.names):
        if name is None or geopandas_version() < (1, 0):
            is_numbered = frame.index.nlevels > 1 or ("index" in frame and geopandas_version() >= (1, 0))
            name = f"index_{suffix}{level if is_numbered else ''}"
            if name in taken:
                raise UsageError(f"{name!r} cannot be a column name in the frames being joined")
        elif name in frame.columns:
            raise UsageError(f"{name!r} names both a column and the index of a frame")
        labels.append(name)
    return labels


def joined(left_df: Any, right_df: Any, pairs: Pairs, how: str, *suffixes: str | None) -> tuple[Any, Any]:
    """The frame, and the distance of each row. One side gives its index and geometry to the result."""
    import pandas as pd

    if how == "right":
        pairs = with_unmatched(pairs.swapped().in_order(), len(right_df)).swapped()
    elif how == "left":
        pairs = with_unmatched(pairs, len(left_df))
    elif geopandas_version() < (1, 0):
        pairs = pairs.chosen(merge_order(pairs.second, len(right_df)))

    frames, main = (left_df, right_df), int(how == "right")
    tables = [
        frame if side == main else pd.DataFrame(frame).drop(columns=frame.geometry.name)
        for side, frame in enumerate(frames)
    ]
    taken = [name for table in tables for name in table.columns]
    labels = [
        [*index_labels(table, suffix, taken), *table.columns] for table, suffix in zip(tables, suffixes)
    ]
    clashes = [name for name in labels[0] if name in labels[1]]
    if clashes and not any(suffixes):
        raise UsageError(f"both frames have {clashes}, and there is no suffix to tell them apart")
    geometry = frames[main].geometry.name
    for side, suffix in enumerate(suffixes):
        labels[side] = [
            f"{name}_{suffix}"
            if name in clashes and suffix is not None and (side, name) != (main, geometry)
            else name
            for name in labels[side]
        ]

    own = tables[main].take(pairs[main])
    levels = own.index.nlevels
    names = [
        name if name is None or geopandas_version() < (1, 0) else label
        for name, label in zip(own.index.names, labels[main])
    ]
    # GeoPandas takes the index through columns, which drops unused levels and makes a range plain integers.
    index = own.index.to_frame(index=False, name=list(range(levels)) if levels > 1 else 0)
    index = index.set_index(list(range(levels))).index.set_names(names)
    own.index, own.columns = pd.RangeIndex(len(own)), labels[main][levels:]
    other = tables[1 - main]
    other = pd.concat([other.index.to_frame(index=False), other.reset_index(drop=True)], axis=1)
    other = other.reindex(pairs[1 - main])
    other.index, other.columns = own.index, labels[1 - main]
    rows = pd.concat([other, own] if main else [own, other], axis=1)
    rows.index = index
    return rows.set_geometry(geometry) if main else rows, pairs.distances
