"""The stand-in for geopandas.overlay. Only shapes go to the library; pandas joins the columns.

GeoPandas is imported on first use, since run() has no need of it.
"""
from __future__ import annotations

import re
import warnings
from typing import TYPE_CHECKING, Any, Literal

from . import _wkb
from ._errors import Error, OverlaceWarning, UsageError
from ._job import Job, ProgressFunction
from ._options import keyword_of, tool_words

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from pandas import DataFrame

How = Literal["intersection", "union", "identity", "symmetric_difference", "difference"]
TOOLS = {"intersection": "intersection", "union": "union", "identity": "identity",
         "symmetric_difference": "symdifference", "difference": "difference"}
# The others would change what a row is, or which columns it has.
OPTIONS = ("boundary", "grid", "keep_wild_coordinates", "min_area", "min_width", "threads", "tolerance")
ABSENT = -1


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
    options: tolerance, grid, min_area, min_width, boundary, threads and keep_wild_coordinates, as on the
        command line.
    """
    check_call(df1, df2, how, options)
    shapes = [_wkb.to_wkb(frame.geometry.values) for frame in (df1, df2)]
    by_union = how == "identity" and identity_is_filtered_union()
    pieces, report = cut(shapes, "union" if by_union else how, progress, options)
    check_report(report, make_valid)
    kept = with_own_ordinates(shapes, pieces)
    first, second = list(pieces["first"]), list(pieces["second"])
    if how == "identity":
        del kept[len(first) - first.count(ABSENT):]
        if not by_union:
            second.append(ABSENT)  # GeoPandas makes room for NULL in df2's columns even where no row needs it
    result = df1.take(first) if how == "difference" else joined_rows(df1, df2, first, second)
    result = result.iloc[:len(kept)]
    if keep_geom_type is None or keep_geom_type:
        kept = of_same_kind(shapes[0], kept, warns=keep_geom_type is None)
        result = result.loc[[bool(shape) for shape in kept]]
        kept = [shape for shape in kept if shape]
    name = df1.geometry.name if how == "difference" else "geometry"
    return with_geometry(result.reset_index(drop=True), name, _wkb.from_wkb(kept, df1.crs))


def check_call(df1: object, df2: object, how: str, options: dict[str, object]) -> None:
    from geopandas import GeoDataFrame

    if how not in TOOLS:
        raise UsageError(f"how needs one of {', '.join(TOOLS)}, not {how!r}")
    for keyword in options.keys() - OPTIONS:
        raise UsageError(f"unknown option {keyword!r}; overlay takes {', '.join(OPTIONS)}")
    if not isinstance(df1, GeoDataFrame) or not isinstance(df2, GeoDataFrame):
        raise TypeError(f"overlay needs two GeoDataFrames, not {type(df1).__name__} and {type(df2).__name__}")
    if df1.crs != df2.crs:
        first, second = (frame.crs.to_string() if frame.crs else None for frame in (df1, df2))
        message = f"CRS mismatch: df1 has {first} and df2 has {second}. Use to_crs() on one of them."
        warnings.warn(message, OverlaceWarning, stacklevel=3)


def identity_is_filtered_union() -> bool:
    """So it is before GeoPandas 1.1, where rows that are dropped again can still make integers floats."""
    import geopandas

    return tuple(map(int, re.findall(r"\d+", geopandas.__version__)[:2])) < (1, 1)


def check_report(report: dict[str, Any], make_valid: bool) -> None:
    for warning in report["warnings"]:
        if "wild coordinate" in warning:
            warnings.warn(in_own_words(warning), OverlaceWarning, stacklevel=3)
    for number, layer in enumerate(report["inputs"], 1):
        if layer["repaired"] and not make_valid:
            raise UsageError(f"make_valid=False, but df{number} has {len(layer['repaired'])} invalid input "
                             f"geometries, the first at position {layer['repaired'][0]}")
        if layer["collapsed"]:
            message = (f"{len(layer['collapsed'])} geometries of df{number} have no area or length and are "
                       f"left out, the first at position {layer['collapsed'][0]}")
            warnings.warn(message, OverlaceWarning, stacklevel=3)


def cut(
    shapes: list[list[bytes]], how: str, progress: ProgressFunction | None, options: dict[str, object]
) -> tuple[DataFrame, dict[str, Any]]:
    """The report, and for each piece its `shape` and the positions of its `first` and `second` source."""
    import pandas as pd

    # Pairs that only touch are rows too, at first. They decide GeoPandas' order even where it drops them.
    fixed = {"nlt": "GEOMETRY", "source_ids": True, "keep_lower_dimensions": "difference" not in how}
    job = Job()
    for layer in shapes:
        job.add_shapes(layer)
    try:
        report = job.run(tool_words(TOOLS[how], {**options, **fixed}), progress)
    except Error as error:
        error.args = (in_own_words(str(error)),)
        raise
    second = ABSENT if how == "difference" else job.numbers("source_id_2")
    pieces = pd.DataFrame({"first": job.numbers("source_id"), "second": second})
    pieces = pieces.fillna(ABSENT).astype("int64").assign(shape=pd.Series(job.shapes(), dtype=object))

    # Where GeoPandas keeps the rest of a feature, it keeps one without geometry too.
    bare = [(i, ABSENT, b"") for i, shape in enumerate(shapes[0]) if not shape and how != "intersection"]
    if how in ("union", "symmetric_difference"):
        bare += [(ABSENT, i, b"") for i, shape in enumerate(shapes[1]) if not shape]
    if bare:
        pieces = pd.concat([pieces, pd.DataFrame(bare, columns=pieces.columns)], ignore_index=True)
    return in_order(pieces, len(shapes[1])), report


def in_own_words(message: str) -> str:
    """With frames and keywords in place of the command line's inputs and options."""
    message = re.sub(r"^input (\d)(, feature)?", lambda it: f"df{it[1]}{', position' * bool(it[2])}", message)
    message = re.sub(r" \(-skipfailures[^)]*\)", "", message)
    message = message.replace("--keep-wild-coordinates", "keep_wild_coordinates=True")
    return re.sub(r"(?<!\S)--[\w-]+", lambda option: keyword_of(option[0]), message)


def with_own_ordinates(shapes: list[list[bytes]], pieces: DataFrame) -> list[bytes]:
    """The library gives all pieces Z or M if any has it. Here only those keep it whose sources have it."""
    first, second = ([*map(_wkb.ordinates_of, layer), 0] for layer in shapes)  # the last is for ABSENT
    if not any(first) and not any(second):
        return list(pieces["shape"])
    sources = zip(pieces["first"], pieces["second"], pieces["shape"])
    return [_wkb.with_ordinates(first[i] | second[j], shape) for i, j, shape in sources]


def in_order(pieces: DataFrame, second_rows: int) -> DataFrame:
    """What both frames cover, then the rest of the first, then the rest of the second."""
    import pandas as pd

    pieces = pieces.sort_values(["first", "second"], ignore_index=True)
    in_first, in_second = pieces["first"] != ABSENT, pieces["second"] != ABSENT
    # GeoPandas' pairs come out of an inner join, whose order depends on the version of pandas.
    pairs = pieces[in_first & in_second].merge(
        pd.DataFrame(index=pd.RangeIndex(second_rows)), left_on="second", right_index=True)
    return pieces.loc[[*pairs.index, *pieces.index[~in_second], *pieces.index[~in_first]]]


def joined_rows(df1: GeoDataFrame, df2: GeoDataFrame, first: list[int], second: list[int]) -> DataFrame:
    import numpy as np
    import pandas as pd

    sides = []
    for frame, positions in ((df1, first), (df2, second)):
        columns = pd.DataFrame(frame).drop(columns=[frame.geometry.name, "geometry"], errors="ignore")
        rows = columns.reset_index(drop=True).reindex(np.array(positions, np.int64))
        sides.append(rows.reset_index(drop=True))
    return sides[0].join(sides[1], lsuffix="_1", rsuffix="_2")


def of_same_kind(first: list[bytes], pieces: list[bytes], warns: bool) -> list[bytes]:
    """Each piece without the parts of kinds that the first layer lacks."""
    kinds = set(map(_wkb.kind_of, first)) - {0, _wkb.COLLECTION} or {_wkb.POINT, _wkb.LINE, _wkb.POLYGON}
    kept = [_wkb.only(kinds, shape) for shape in pieces]
    losses = sum(len(after) < len(before) for before, after in zip(pieces, kept))
    if losses and warns:
        message = (f"`keep_geom_type=True` in overlay resulted in {losses} dropped or trimmed geometries, of "
                   "other types than df1's. keep_geom_type=False keeps them.")
        warnings.warn(message, OverlaceWarning, stacklevel=3)
    return kept


def with_geometry(rows: DataFrame, name: str, geometries: Any) -> GeoDataFrame:
    from geopandas import GeoDataFrame

    rows[name] = geometries
    if isinstance(rows, GeoDataFrame):  # perhaps of a subclass, and with attrs
        return rows
    return GeoDataFrame(rows, geometry=name, crs=geometries.crs)
