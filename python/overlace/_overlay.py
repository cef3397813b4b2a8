"""The stand-in for geopandas.overlay. Only shapes go to the library; pandas joins the columns.

GeoPandas is imported on first use, since run() has no need of it.
"""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any, Literal

from ._errors import OverlaceWarning, UsageError
from ._job import Job, ProgressFunction
from ._options import tool_words
from ._stand_in import ABSENT, geopandas_version, merge_keeps_order, merge_order, warn_of_other_crs

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame

How = Literal["intersection", "union", "identity", "symmetric_difference", "difference"]
TOOLS = {
    "intersection": "intersection",
    "union": "union",
    "identity": "identity",
    "symmetric_difference": "symdifference",
    "difference": "difference",
}
# The others would change what a row is, or which columns it has.
OPTIONS = (
    "boundary",
    "grid",
    "keep_wild_coordinates",
    "min_area",
    "min_width",
    "snap",
    "threads",
    "tolerance",
)


def overlay(
    df1: GeoDataFrame,
    df2: GeoDataFrame,
    how: How = "intersection",
    keep_geom_type: bool | None = None,
    make_valid: bool = True,
    *,
    progress: ProgressFunction | None = None,
    **options: object,
) -> GeoDataFrame:
    """As geopandas.overlay(), with the same rows, columns and dtypes.

    keep_geom_type: True keeps only the kind of geometry that df1 has. None does too, but warns of losses.
    make_valid: if False, an invalid polygon raises UsageError instead of being repaired.
    progress: told the share done, from another thread; it may return False to cancel.
    options: tolerance, snap, grid, min_area, min_width, boundary, threads and keep_wild_coordinates, as on
    the
        command line.
    """
    import numpy as np

    from ._geometry import dimensions_of, geometry_array, shapes_of

    check_call(df1, df2, how, options)
    shapes = [shapes_of(frame.geometry) for frame in (df1, df2)]
    by_union = how == "identity" and identity_is_filtered_union()
    # The dimensions of the pieces to keep, if not all.
    kinds = None
    if keep_geom_type is None or keep_geom_type:
        kinds = set(np.unique(dimensions_of(shapes[0]))) & {0, 1, 2} or {0, 1, 2}
    # Pairs that only touch are rows at first, if they are kept, counted in a warning, or decide the order.
    touches = keep_geom_type is None or len(kinds or ()) != 1 or not merge_keeps_order()
    job = Job(OPTIONS)
    first, second, wkb, report = cut(job, shapes, "union" if by_union else how, touches, progress, options)
    job.warn_of(report, stacklevel=2, codes=["doubtful_coordinates"])
    check_report(report, make_valid)
    kept, stays, losses = of_kinds(wkb, kinds, len(first))
    order = in_order(first, second, len(df2))
    first, second = first[order], second[order]
    if how == "identity":
        order = order[: np.count_nonzero(first != ABSENT)]
        if not by_union:  # GeoPandas makes room for NULL in df2's columns even where no row needs it
            second = np.append(second, ABSENT)
    result = df1.take(first) if how == "difference" else joined_rows(df1, df2, first, second)
    if keep_geom_type is None and losses[order].any():
        message = (
            f"`keep_geom_type=True` in overlay resulted in {losses[order].sum()} dropped or trimmed "
            "geometries, of other types than df1's. keep_geom_type=False keeps them."
        )
        warnings.warn(message, OverlaceWarning, stacklevel=2)
    rows = np.flatnonzero(stays[order])
    result, kept = result.take(rows), kept[order[rows]]
    name = df1.geometry.name if how == "difference" else "geometry"
    return with_geometry(result.reset_index(drop=True), name, geometry_array(kept, df1.crs))


def check_call(df1: object, df2: object, how: str, options: dict[str, object]) -> None:
    from geopandas import GeoDataFrame

    if how not in TOOLS:
        raise UsageError(f"how needs one of {', '.join(TOOLS)}, not {how!r}")
    for keyword in options.keys() - OPTIONS:
        raise UsageError(f"unknown option {keyword!r}; overlay takes {', '.join(OPTIONS)}")
    if not isinstance(df1, GeoDataFrame) or not isinstance(df2, GeoDataFrame):
        raise TypeError(f"overlay needs two GeoDataFrames, not {type(df1).__name__} and {type(df2).__name__}")
    warn_of_other_crs({"df1": df1, "df2": df2}, stacklevel=3)


def identity_is_filtered_union() -> bool:
    """So it is before GeoPandas 1.1, where rows that are dropped again can still make integers floats."""
    return geopandas_version() < (1, 1)


def check_report(report: dict[str, Any], make_valid: bool) -> None:
    for number, layer in enumerate(report["inputs"], 1):
        if layer["repaired"] and not make_valid:
            raise UsageError(
                f"make_valid=False, but df{number} has {len(layer['repaired'])} invalid input "
                f"geometries, the first at position {layer['repaired'][0]}"
            )
        if layer["collapsed"]:
            message = (
                f"{len(layer['collapsed'])} geometries of df{number} have no area or length and are "
                f"left out, the first at position {layer['collapsed'][0]}"
            )
            warnings.warn(message, OverlaceWarning, stacklevel=3)


def cut(
    job: Job, shapes: list[Any], how: str, touches: bool, progress: ProgressFunction | None, options: Any
) -> tuple[Any, Any, Any, dict[str, Any]]:
    """The positions of each piece's first and second source, the pieces' Wkb, and the report.

    The last pieces stand for features without a geometry, and have no row in the Wkb.
    """
    import numpy as np

    from ._from_arrow import read_columns
    from ._geometry import dimensions_of, geometry_column

    fixed = {
        "nlt": "GEOMETRY",
        "source_ids": True,
        "keep_lower_dimensions": touches and "difference" not in how,
    }
    for name, layer in zip(("df1", "df2"), shapes):
        job.add_columns([geometry_column(layer)], name)
    report = job.run(tool_words(TOOLS[how], {**options, **fixed}), progress)
    fields, (_, wkb, _) = read_columns(job.result())
    ids = [series.fillna(ABSENT).to_numpy(np.int64) for _, series in fields]
    first, second = ids[0], ids[1] if how != "difference" else np.full(len(ids[0]), ABSENT)

    # Where GeoPandas keeps the rest of a feature, it keeps one without geometry too.
    keeps_rest = (how != "intersection", how in ("union", "symmetric_difference"))
    bare = [np.flatnonzero((dimensions_of(layer) < 0) & keeps) for layer, keeps in zip(shapes, keeps_rest)]
    first = np.concatenate([first, bare[0], np.full(len(bare[1]), ABSENT)])
    second = np.concatenate([second, np.full(len(bare[0]), ABSENT), bare[1]])
    return first, second, wkb, report


def in_order(first: Any, second: Any, second_rows: int) -> Any:
    """The positions of what both frames cover, then of the rest of the first, then of the second's."""
    import numpy as np

    order = np.argsort(first * (second_rows + 1) + second, kind="stable")
    in_first, in_second = first[order] != ABSENT, second[order] != ABSENT
    both = order[in_first & in_second]
    return np.concatenate([both[merge_order(second[both], second_rows)], order[~in_second], order[~in_first]])


def joined_rows(df1: GeoDataFrame, df2: GeoDataFrame, first: Any, second: Any) -> DataFrame:
    import pandas as pd

    sides = []
    for frame, positions in ((df1, first), (df2, second)):
        columns = pd.DataFrame(frame).drop(columns=[frame.geometry.name, "geometry"], errors="ignore")
        rows = columns.reset_index(drop=True).reindex(positions)
        sides.append(rows.reset_index(drop=True))
    return sides[0].join(sides[1], lsuffix="_1", rsuffix="_2")


def of_kinds(wkb: Any, kinds: set[int] | None, count: int) -> tuple[Any, Any, Any]:
    """Each piece without its parts of other dimensions, whether it stays a row, and whether it lost any."""
    import numpy as np

    from ._geometry import only

    kept, found, written = np.full(count, None, object), np.full(count, -1), wkb.dimensions()
    found[: len(written)] = written
    stays = np.isin(found, [*kinds, 3]) if kinds else np.ones(count, bool)
    kept[: len(written)] = wkb.shapes(stays)
    losses = ~stays & (found >= 0)
    if kinds and (rows := np.flatnonzero(found == 3)).size:
        kept[rows], losses[rows] = only(kinds, kept[rows])
        stays[rows] = [shape is not None for shape in kept[rows]]
    return kept, stays, losses


def with_geometry(rows: DataFrame, name: str, geometries: Any) -> GeoDataFrame:
    from geopandas import GeoDataFrame

    rows[name] = geometries
    if isinstance(rows, GeoDataFrame):  # perhaps of a subclass, and with attrs
        return rows
    return GeoDataFrame(rows, geometry=name, crs=geometries.crs)
