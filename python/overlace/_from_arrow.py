"""A result's Arrow stream as a frame, in which the columns that came from frames have their dtypes again."""

from __future__ import annotations

import ctypes
import datetime
import json
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ._arrays import NUMBERS, batches_of, buffer_of, bytes_of, flags_of, length_of, releasing, schema_of
from ._arrow import Array, Schema, Stream, metadata_of
from ._errors import UsageError
from ._geometry import Wkb, geometry_array, object_array
from ._to_arrow import ORIGIN, UNITS, Origin

Series = Any
UNIT_NAMES = {letter: name for name, letter in UNITS.items()}


def objects(values: Any) -> Series:
    return pd.Series(values, dtype=object)


def numbers(values: Any, missing: Any) -> Series:
    """Integers with NULL become nullable ones, since floats would round the large."""
    if not missing.any():
        return pd.Series(values.copy())
    if values.dtype.kind == "f":
        return pd.Series(np.where(missing, np.nan, values))
    masked = pd.arrays.BooleanArray if values.dtype == bool else pd.arrays.IntegerArray
    return pd.Series(masked(values.copy(), missing))


def timestamps(format: str, array: Array | None, missing: Any) -> Series:
    times = buffer_of(array, 1, f"datetime64[{UNIT_NAMES[format[2]]}]", len(missing)).copy()
    times[missing] = "NaT"
    try:
        series = pd.Series(times)
    except pd.errors.OutOfBoundsDatetime:  # before pandas 2
        return objects(times.astype(object))
    if not (zone := format[4:]):
        return series
    fixed = re.fullmatch(r"[+-]\d\d:\d\d", zone) and datetime.datetime.strptime(zone, "%z").tzinfo
    return series.dt.tz_localize("UTC").dt.tz_convert(fixed or zone)


def through_pyarrow(schema: Schema, array: Array | None) -> Series:
    """For the types that only an input in Arrow's own form can bring."""
    try:
        import pyarrow
    except ImportError:
        raise UsageError(
            f"the column {schema.name.decode()!r} is of the Arrow type {schema.format.decode()!r}"
            ", which needs pyarrow to become part of a frame"
        ) from None
    if array is None:
        return objects([])
    # pyarrow takes over both structures, but the schema serves the next batch too.
    lent = Schema.from_buffer_copy(schema)
    lent.release = releasing(Schema)
    values = pyarrow.Array._import_from_c(ctypes.addressof(array), ctypes.addressof(lent))
    # to_pandas() would make floats of the integers in a struct or a list that has nulls.
    return objects(object_array(values.to_pylist())) if values.type.num_fields else values.to_pandas()


def plain_series(schema: Schema, array: Array | None) -> Series:
    """By the Arrow type alone."""
    format = schema.format.decode()
    known = (*NUMBERS, "b", "u", "U", "z", "Z", "tdD", "ttu", "+l")
    if schema.dictionary or (format not in known and not format.startswith("ts")):
        return through_pyarrow(schema, array)
    missing = ~flags_of(array, 0)
    if format in NUMBERS or format == "b":
        is_bits = format == "b"
        return numbers(
            flags_of(array, 1) if is_bits else buffer_of(array, 1, NUMBERS[format], len(missing)), missing
        )
    if format.startswith("ts"):
        return timestamps(format, array, missing)
    if format == "tdD":
        values = buffer_of(array, 1, np.int32, len(missing)).astype("datetime64[D]").astype(object)
    elif format == "ttu":
        times = buffer_of(array, 1, "datetime64[us]", len(missing)).astype(object)
        values = object_array([time.time() for time in times])
    else:
        values = object_array(sliced(schema, array))
    values[missing] = None
    # Where pandas has a dtype for text, it picks that.
    return pd.Series(values) if format in ("u", "U") else objects(values)


def sliced(schema: Schema, array: Array | None) -> list[Any]:
    """The values of strings, binaries or lists."""
    if schema.format == b"+l":
        offsets = buffer_of(array, 1, np.int32, length_of(array) + 1)
        whole = plain_series(schema.children[0][0], array and array.children[0][0]).tolist()
    else:
        offsets, data = bytes_of(array, np.int64 if schema.format.isupper() else np.int32)
        whole = data.tobytes()
    values = [whole[start:end] for start, end in zip(offsets[:-1].tolist(), offsets[1:].tolist())]
    return [value.decode() for value in values] if schema.format in (b"u", b"U") else values


def taken(values: Any, positions: Any, like: Series) -> Series:
    """A position of -1 gives a missing value, which among objects is the one that `like` uses."""
    if like.dtype != object:
        return pd.Series(pd.api.extensions.take(values, positions, allow_fill=True))
    filler = like[like.isna()].iloc[:1].tolist() or [None]
    return objects(np.concatenate([np.asarray(values, object), object_array(filler)])[positions])


def carried(origin: Origin, origins: Sequence[Origin], rows: Any) -> Series:
    """The values at these row numbers. A merged field has those of several columns."""
    first, own = origin.first_row or 0, origin.series
    if ((rows < 0) | ((rows >= first) & (rows < first + len(own)))).all():
        return taken(own.to_numpy() if own.dtype == object else own.array, np.maximum(rows - first, -1), own)
    pool = pd.concat([other.series.astype(object) for other in origins if other.first_row is not None])
    return taken(pool.to_numpy(), rows, pool)


def read_column(schema: Schema, array: Array | None, origins: Sequence[Origin]) -> Series:
    origin = origin_of(schema, origins)
    if origin is None or (origin.levels is not None and not schema.dictionary):
        return plain_series(schema, array)
    if origin.levels is not None or origin.first_row is not None:
        values = buffer_of(array, 1, NUMBERS[schema.format.decode()], length_of(array))
        positions = np.where(flags_of(array, 0), values, -1)
        if origin.levels is None:
            return carried(origin, origins, positions)
        return taken(origin.levels, positions, origin.series)
    series, dtype = plain_series(schema, array), origin.series.dtype
    if isinstance(dtype, pd.DatetimeTZDtype):
        return series.dt.tz_convert(dtype.tz)
    return series if isinstance(dtype, np.dtype) else series.astype(dtype)


def origin_of(schema: Schema, origins: Sequence[Origin]) -> Origin | None:
    position = metadata_of(schema).get(ORIGIN, "")
    return origins[int(position)] if position.isdigit() and int(position) < len(origins) else None


def is_geometry(schema: Schema) -> bool:
    return metadata_of(schema).get("ARROW:extension:name") == "geoarrow.wkb"


def name_of(schema: Schema, origins: Sequence[Origin]) -> Any:
    """A frame's label need not be text."""
    name, origin = schema.name.decode(errors="replace"), origin_of(schema, origins)
    return origin.series.name if origin and str(origin.series.name) == name else name


def read_columns(stream: Stream, origins: Sequence[Origin] = ()) -> tuple[list[tuple[Any, Series]], Any]:
    """The name and values of each field; and the geometry's name, Wkb and CRS, or None."""
    with stream, schema_of(stream) as table:
        schemas = [table.children[position][0] for position in range(table.n_children)]

        wkb, has_geometry = Wkb(), bool(schemas) and is_geometry(schemas[-1])

        def read(batch: Array | None) -> list[Any]:
            arrays = [batch and batch.children[position][0] for position in range(len(schemas))]
            if has_geometry:
                wkb.add(arrays.pop())
            return [read_column(schema, array, origins) for schema, array in zip(schemas, arrays)]

        parts = list(zip(*([read(batch) for batch in batches_of(stream)] or [read(None)])))
        fields = [
            (name_of(schema, origins), pd.concat(part, ignore_index=True))
            for schema, part in zip(schemas, parts)
        ]
        if not has_geometry:
            return fields, None
        crs = json.loads(metadata_of(schemas[-1])["ARROW:extension:metadata"]).get("crs")
        return fields, (schemas[-1].name.decode(), wkb, crs)


def read_frame(stream: Stream, origins: Sequence[Origin]) -> Any:
    """A GeoDataFrame, or for a result without geometry a DataFrame."""
    from geopandas import GeoDataFrame

    fields, geometry = read_columns(stream, origins)
    frame = pd.DataFrame(dict(fields))
    if geometry is None:
        return frame
    name, wkb, crs = geometry
    frame[name] = geometry_array(wkb.shapes(), crs)
    return GeoDataFrame(frame, geometry=name)
