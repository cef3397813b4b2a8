"""Running a tool on frames, Arrow streams and paths."""

from __future__ import annotations

import os
import sys
import weakref
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._arrow import capsules
from ._errors import UsageError
from ._job import Job, ProgressFunction
from ._messages import warn_of_shapeless
from ._options import options_of, tool_words

if TYPE_CHECKING:
    from ._to_arrow import Origin


class Report(dict[str, Any]):
    """What --report would write. pandas copies a frame's attrs at every step, which this one spares it."""

    def __deepcopy__(self, memo: object) -> Report:
        return self


class ArrowResult:
    """A tool's rows, for any library that reads Arrow streams. They can be read any number of times."""

    def __init__(self, job: Job, report: dict[str, Any]) -> None:
        self._job = job
        self.report = report
        weakref.finalize(self, capsules.sweep).atexit = False

    def __len__(self) -> int:
        return int(self.report["rows"])

    def __repr__(self) -> str:
        return f"<overlace.ArrowResult: {len(self)} rows of {self.report['tool']}>"

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return capsules.wrap(self._job.result())

    def to_frame(self) -> Any:
        """The rows as a GeoDataFrame, or as a DataFrame if they have no geometry."""
        from ._from_arrow import read_frame

        frame = read_frame(self._job.result(), [])
        frame.attrs["report"] = Report(self.report)
        return frame


def is_path(table: object) -> bool:
    return isinstance(table, (str, bytes, os.PathLike))


def as_frame(table: Any) -> Any:
    """A GeoDataFrame for what GeoPandas or Shapely made, and otherwise None."""
    geopandas, base = sys.modules.get("geopandas"), sys.modules.get("shapely.geometry.base")
    if geopandas and isinstance(table, geopandas.GeoDataFrame):
        if not hasattr(table, "geometry"):
            raise UsageError("a GeoDataFrame has no geometry column; choose one with set_geometry()")
        return table
    if geopandas and isinstance(table, geopandas.GeoSeries):
        return geopandas.GeoDataFrame(geometry=table.rename("geometry"))
    if base and isinstance(table, base.BaseGeometry):
        from geopandas import GeoDataFrame

        return GeoDataFrame(geometry=[table])
    return None


def add_table(job: Job, table: Any, frame: Any, name: str, origins: list[Origin]) -> None:
    if frame is not None:
        from ._to_arrow import frame_columns

        job.add_columns(frame_columns(frame, origins), name)
    elif is_path(table):
        job.add_path(table)
    elif (pandas := sys.modules.get("pandas")) and isinstance(table, (pandas.DataFrame, pandas.Series)):
        raise TypeError(f"{name} is a plain {type(table).__name__}; make it a GeoDataFrame")
    elif hasattr(table, "__arrow_c_stream__"):
        job.add_stream(table.__arrow_c_stream__(), name)
    else:
        raise TypeError(
            f"{name} must be a GeoDataFrame, a path or an object with __arrow_c_stream__, not "
            f"{type(table).__name__}"
        )


def apply_tool(
    tool: str,
    inputs: Sequence[tuple[str, Any]],
    options: Mapping[str, Any],
    progress: ProgressFunction | None,
) -> Any:
    """`inputs` are the tables, each with the name by which messages call it."""
    declared, options, tables = options_of(tool), dict(options), list(inputs)
    for keyword, value in options.items():
        if declared[keyword]["type"] == "layer" and value is not None and not is_path(value):
            tables.append((keyword, value))
            options[keyword] = f"input {len(tables)}"
    readers = [id(table) for _, table in tables if isinstance(table, Iterator) or hasattr(table, "read_all")]
    if len(set(readers)) < len(readers):
        raise UsageError(
            "a reader gives its rows only once, so it cannot be two inputs; read it into a table"
        )
    frames = [as_frame(table) for _, table in tables]
    gives_frame = any(frame is not None for frame in frames)
    # A frame needs no one type for all rows, so a polygon does not become a multi-polygon for another's sake.
    if frames and frames[0] is not None and options.get("nlt") is None and not is_all_multi(frames[0]):
        options["nlt"] = "GEOMETRY"

    job = Job(declared.keys())
    origins: list[Origin] = []
    words = tool_words(tool, options)
    for (name, table), frame in zip(tables, frames):
        add_table(job, table, frame, name, origins)
    report = job.run(words, progress)
    job.warn_of(report, stacklevel=3)
    warn_of_shapeless(report, job.names, stacklevel=3)
    if not gives_frame:
        return ArrowResult(job, report)

    from ._from_arrow import read_frame

    result = read_frame(job.result(), origins)
    if options.get("preserve_fid"):
        ids = result.pop(result.columns[0]).to_numpy()
        result.index = ids if frames[0] is None else frames[0].index[ids]
        levels = [
            name for name in result.index.names if frames[0] is not None and name not in frames[0].columns
        ]
        result = result.drop(columns=levels, errors="ignore")
    result.attrs["report"] = Report(report)
    return result


def is_all_multi(frame: Any) -> bool:
    from ._geometry import shapes_of, types_of

    types = types_of(shapes_of(frame.geometry))
    return bool(((types < 0) | ((types >= 4) & (types <= 6))).all())
