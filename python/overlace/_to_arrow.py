"""The columns of a frame as Arrow arrays.

Numbers and times cross as they are. Text, categories and other values that a field can hold cross as
positions in a dictionary, so that the same positions in the result find the frame's own objects again.
Anything else crosses as row numbers, under a type that the library carries along but refuses to compute with.
"""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
import pandas as pd

from ._arrays import NUMBER_FORMATS, Column, bytes_column, number_column
from ._geometry import geometry_column, shapes_of

# The key of a field's metadata that holds its position among the origins.
ORIGIN = "overlace:origin"
UNITS = {"s": "s", "ms": "m", "us": "u", "ns": "n"}


@dataclasses.dataclass
class Origin:
    """A frame's column. It crossed with `levels`, as row numbers from `first_row` on, or as it is."""

    series: pd.Series[Any]
    levels: Any = None
    first_row: int | None = None


def native_column(series: pd.Series[Any]) -> Column | None:
    """For the dtypes that Arrow has too."""
    dtype, missing = series.dtype, np.asarray(series.isna(), bool)
    if isinstance(dtype, pd.DatetimeTZDtype) or (isinstance(dtype, np.dtype) and dtype.kind == "M"):
        zoned = isinstance(dtype, pd.DatetimeTZDtype)
        times = (series.dt.tz_convert(None) if zoned else series).to_numpy()
        unit = UNITS[np.datetime_data(times.dtype)[0]]
        return Column(f"ts{unit}:{'UTC' * zoned}", missing, [times.view(np.int64)])
    plain = getattr(dtype, "numpy_dtype", dtype)
    if not isinstance(plain, np.dtype) or (plain != bool and plain not in NUMBER_FORMATS):
        return None
    values = series.to_numpy() if plain is dtype else series.to_numpy(plain, na_value=plain.type(0))
    return number_column(values, missing)


def level_column(levels: Any) -> Column | None:
    """For distinct objects, if they are of one kind that a field can hold, and stay distinct in it."""
    objects, none_missing = np.asarray(levels, object), np.zeros(len(levels), bool)
    kind = pd.api.types.infer_dtype(objects)
    if kind == "bytes":
        return bytes_column("Z", objects, none_missing)
    try:
        if kind in ("string", "empty"):
            return bytes_column("U", [text.encode() for text in objects], none_missing)
        if kind == "time" and not any(time.tzinfo for time in objects):
            seconds = np.array([(time.hour * 60 + time.minute) * 60 + time.second for time in objects])
            return Column("ttu", none_missing, [seconds * 10**6 + [time.microsecond for time in objects]])
        if kind == "date":
            values, column = objects.astype("datetime64[D]"), Column("tdD", none_missing)
            column.buffers = [values.astype(np.int32)]
            return column if len(np.unique(values)) == len(values) else None
        if kind in ("decimal", "mixed-integer-float"):
            objects = objects.astype(float)
        series = pd.Series(objects).infer_objects()
    except (OverflowError, ValueError):
        return None
    return native_column(series) if series.is_unique else None


def exact_codes(series: pd.Series[Any], codes: Any, levels: Any) -> tuple[Any, Any]:
    """pandas compares text only up to a null character, so it may have given two values one code."""
    rows = np.flatnonzero(codes >= 0)
    values = np.asarray(series, object)[rows]
    if (np.asarray(levels, object)[codes[rows]] == values).all():
        return codes, levels
    _, first, codes[rows] = np.unique(values, return_index=True, return_inverse=True)
    return codes, series.array.take(rows[first])


def dictionary_column(series: pd.Series[Any]) -> tuple[Column, Any] | None:
    """Also returns the levels, as an array of the series' own dtype."""
    if isinstance(series.dtype, pd.CategoricalDtype):
        codes, categories = series.cat.codes.to_numpy(), series.cat.categories
        levels = pd.Categorical.from_codes(np.arange(len(categories)), dtype=series.dtype)
        # Categories such as intervals have their text for a value.
        names = categories.map(str)
        values = level_column(categories) or (level_column(names) if names.is_unique else None)
    elif series.dtype.name == "geometry" or pd.api.types.infer_dtype(series) in ("mixed", "mixed-integer"):
        return None  # factorize() would take True for 1
    else:
        try:
            codes, levels = pd.factorize(series.to_numpy() if series.dtype == object else series.array)
        except (TypeError, NotImplementedError):  # the values have no hash
            return None
        if series.dtype.kind == "O":
            codes, levels = exact_codes(series, codes, levels)
        values = level_column(levels)
    if values is None:
        return None
    is_ordered = bool(getattr(series.dtype, "ordered", False))
    return Column("i", codes < 0, [codes.astype(np.int32)], dictionary=values, is_ordered=is_ordered), levels


def column_of(series: pd.Series[Any], origins: list[Origin]) -> Column:
    origin = Origin(series)
    column = native_column(series)
    if column is None and (encoded := dictionary_column(series)):
        column, origin.levels = encoded
    if column is None:
        origin.first_row = sum(len(earlier.series) for earlier in origins if earlier.first_row is not None)
        column = number_column(
            np.arange(len(series), dtype=np.int64) + origin.first_row, np.zeros(len(series), bool)
        )
        column.metadata["ARROW:extension:name"] = "python.object"
    column.name = str(series.name)
    column.metadata[ORIGIN] = str(len(origins))
    origins.append(origin)
    return column


def frame_columns(frame: Any, origins: list[Origin]) -> list[Column]:
    """The named levels of the index, the other columns, and last the geometry."""
    geometry = frame.geometry
    named = [series for name, series in frame.items() if name != geometry.name]
    for name in reversed([name for name in frame.index.names if name is not None]):
        level = pd.Series(frame.index.get_level_values(name), name=name)
        if name not in frame.columns:
            named.insert(0, level)
        elif not level.equals(frame[name].reset_index(drop=True)):
            named.append(level)  # the column keeps its name
    columns = [column_of(series, origins) for series in named]
    return [*columns, geometry_column(shapes_of(geometry), str(geometry.name), geometry.crs)]
