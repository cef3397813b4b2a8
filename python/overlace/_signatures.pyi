# Written by make_signatures.py from the tool table.
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, Protocol

from typing_extensions import TypeAlias

class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = ...) -> object: ...

class HasGeometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...

class HasWkt(Protocol):
    def to_wkt(self) -> str: ...

Path: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = HasGeometry | ArrowStream | Path
Crs: TypeAlias = str | int | HasWkt
Progress: TypeAlias = Callable[[float], bool | None]

__all__ = ["clip", "crossings", "difference", "dissolve", "identity", "intersection", "polygonize",
    "symdifference", "tabulate", "union", "update", "buffer", "join", "select", "summarize", "borders",
    "check", "clean", "simplify", "split", "delaunay", "graph", "interpolate", "triangulate", "voronoi",
    "count", "locate", "window", "guards", "hull", "kernel"]

def clip(input: Table, overlay: Table, /, *, overlaps: Literal["pairs", "stack", "flat"] | None = None,
    gaps: bool = False, apportion: str | Iterable[str] | None = None, measure: bool = False,
    geodesic: bool = False, source_ids: bool = False, tolerance: float | str | None = None,
    snap: float | str | None = None, min_area: float | str | None = None,
    min_width: float | str | None = None, drop_area: float | str | None = None,
    drop_width: float | str | None = None, grid: float | str | None = None, boundary: Literal["all", "one",
    "none"] | None = None, keep_lower_dimensions: bool = False, input_prefix: str | None = None,
    preserve_fid: bool = False, keep_arcs: bool = False, verify: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The first layer inside the second.

    Keeps what the mask covers of the first layer, with one row per feature and the first layer's
    fields. Borders within the mask do not cut. Of a large indexed layer, only the part near the mask is
    read.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    overlay: Mask.
    overlaps: Where a layer overlaps itself: a row per combination of features (pairs, the default for
        several inputs); cut there too (stack, the default for one); or each piece once, with the count
        and ids of its features (flat).
    gaps: Add the voids that polygons enclose, with all fields NULL.
    apportion: Scale these fields by each piece's share of its feature.
    measure: Add area or length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    source_ids: Add the id of each source feature.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    min_area: Merge each smaller piece into the neighbour with the longest shared border.
    min_width: Merge each piece that is narrower on average, in the same way.
    drop_area: Leave out each smaller piece, and say how much that was.
    drop_width: Leave out each piece that is narrower on average, in the same way.
    grid: Round all coordinates to multiples of this.
    boundary: Which of the polygons get a point or line that lies on their border (default: all).
    keep_lower_dimensions: Add the lines and points where features only touch or cross.
    input_prefix: Prefix for the first input's fields.
    preserve_fid: Give each row the id of the feature that it comes from.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    verify: Recompute the result with GEOS and list differences.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def crossings(input: Table, overlay: Table | None = None, /, *, overlaps: Literal["pairs",
    "flat"] | None = None, source_ids: bool = False, tolerance: float | str | None = None,
    snap: float | str | None = None, grid: float | str | None = None, input_prefix: str | None = None,
    method_prefix: str | None = None, verify: bool = False, keep_arcs: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The points where lines or borders meet.

    Finds the points where the lines or borders of one layer cross or touch those of another, or start
    or stop running along them. With one input, the points where it meets itself.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    overlay: Crossing layer.
    overlaps: A row for each pair of features at a point, with their fields (pairs, the default for two
        inputs); or each point once, with the count and ids of its features (flat, the default for one).
    source_ids: Add the id of each source feature.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    grid: Round all coordinates to multiples of this.
    input_prefix: Prefix for the first input's fields.
    method_prefix: Prefix for the further inputs' fields.
    verify: Recompute the result with GEOS and list differences.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def difference(input: Table, overlay: Table, /, *overlays: Table, overlaps: Literal["pairs", "stack",
    "flat"] | None = None, gaps: bool = False, apportion: str | Iterable[str] | None = None,
    measure: bool = False, geodesic: bool = False, source_ids: bool = False,
    tolerance: float | str | None = None, snap: float | str | None = None,
    min_area: float | str | None = None, min_width: float | str | None = None,
    drop_area: float | str | None = None, drop_width: float | str | None = None,
    grid: float | str | None = None, boundary: Literal["all", "one", "none"] | None = None,
    keep_lower_dimensions: bool = False, input_prefix: str | None = None, preserve_fid: bool = False,
    keep_arcs: bool = False, verify: bool = False, memory: int | str | None = None,
    temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The first layer outside the others.

    Removes from the first layer whatever one of the others covers. Only the first layer's fields are
    kept.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    overlay: Layer to remove.
    overlaps: Where a layer overlaps itself: a row per combination of features (pairs, the default for
        several inputs); cut there too (stack, the default for one); or each piece once, with the count
        and ids of its features (flat).
    gaps: Add the voids that polygons enclose, with all fields NULL.
    apportion: Scale these fields by each piece's share of its feature.
    measure: Add area or length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    source_ids: Add the id of each source feature.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    min_area: Merge each smaller piece into the neighbour with the longest shared border.
    min_width: Merge each piece that is narrower on average, in the same way.
    drop_area: Leave out each smaller piece, and say how much that was.
    drop_width: Leave out each piece that is narrower on average, in the same way.
    grid: Round all coordinates to multiples of this.
    boundary: Which of the polygons get a point or line that lies on their border (default: all).
    keep_lower_dimensions: Add the lines and points where features only touch or cross.
    input_prefix: Prefix for the first input's fields.
    preserve_fid: Give each row the id of the feature that it comes from.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    verify: Recompute the result with GEOS and list differences.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def dissolve(input: Table, /, *, by: str | Iterable[str] | None = None, connected: bool = False,
    sum: str | Iterable[str] | None = None, stats: str | Iterable[str] | Mapping[str, object] | None = None,
    first: str | Iterable[str] | None = None, gaps: bool = False, measure: bool = False,
    geodesic: bool = False, source_ids: bool = False, tolerance: float | str | None = None,
    snap: float | str | None = None, min_area: float | str | None = None,
    min_width: float | str | None = None, drop_area: float | str | None = None,
    drop_width: float | str | None = None, grid: float | str | None = None, undirected: bool = False,
    verify: bool = False, keep_arcs: bool = False, memory: int | str | None = None,
    temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""One row per group of features.

    Unites the features that have the same values in the chosen fields, or all of them. NULL is a value
    like any other. The result has the chosen fields, the sums and the statistics.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    by: Fields that make a group.
    connected: A row for each set of features in a group that hang together, with its own sums.
    sum: Fields to add up in each group.
    stats: Add the field F_S for each; S is sum, mean, min, max, median, stddev, majority, distinct or
        list.
    first: Fields to copy from the feature with the lowest id in each group.
    gaps: Add the voids that polygons enclose, with all fields NULL.
    measure: Add area or length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    source_ids: Add the id of each source feature.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    min_area: Merge each smaller piece into the neighbour with the longest shared border.
    min_width: Merge each piece that is narrower on average, in the same way.
    drop_area: Leave out each smaller piece, and say how much that was.
    drop_width: Leave out each piece that is narrower on average, in the same way.
    grid: Round all coordinates to multiples of this.
    undirected: Join lines that run in opposite directions, by reversing some of them.
    verify: Recompute the result with GEOS and list differences.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def identity(input: Table, overlay: Table, /, *overlays: Table, overlaps: Literal["pairs", "stack",
    "flat"] | None = None, gaps: bool = False, apportion: str | Iterable[str] | None = None,
    measure: bool = False, geodesic: bool = False, source_ids: bool = False,
    tolerance: float | str | None = None, snap: float | str | None = None,
    min_area: float | str | None = None, min_width: float | str | None = None,
    drop_area: float | str | None = None, drop_width: float | str | None = None,
    grid: float | str | None = None, boundary: Literal["all", "one", "none"] | None = None,
    keep_lower_dimensions: bool = False, input_prefix: str | None = None, method_prefix: str | None = None,
    merge_fields: bool = False, keep_arcs: bool = False, verify: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The first layer, cut and labelled by the others.

    Keeps all of the first layer and nothing else, cut where the other layers cross it. Pieces that they
    cover get their fields too.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    overlay: Overlay layer.
    overlaps: Where a layer overlaps itself: a row per combination of features (pairs, the default for
        several inputs); cut there too (stack, the default for one); or each piece once, with the count
        and ids of its features (flat).
    gaps: Add the voids that polygons enclose, with all fields NULL.
    apportion: Scale these fields by each piece's share of its feature.
    measure: Add area or length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    source_ids: Add the id of each source feature.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    min_area: Merge each smaller piece into the neighbour with the longest shared border.
    min_width: Merge each piece that is narrower on average, in the same way.
    drop_area: Leave out each smaller piece, and say how much that was.
    drop_width: Leave out each piece that is narrower on average, in the same way.
    grid: Round all coordinates to multiples of this.
    boundary: Which of the polygons get a point or line that lies on their border (default: all).
    keep_lower_dimensions: Add the lines and points where features only touch or cross.
    input_prefix: Prefix for the first input's fields.
    method_prefix: Prefix for the further inputs' fields.
    merge_fields: Keep one field per name, with the value of the last input that covers the row.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    verify: Recompute the result with GEOS and list differences.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def intersection(input: Table, overlay: Table, /, *overlays: Table, overlaps: Literal["pairs", "stack",
    "flat"] | None = None, gaps: bool = False, apportion: str | Iterable[str] | None = None,
    measure: bool = False, geodesic: bool = False, source_ids: bool = False,
    tolerance: float | str | None = None, snap: float | str | None = None,
    min_area: float | str | None = None, min_width: float | str | None = None,
    drop_area: float | str | None = None, drop_width: float | str | None = None,
    grid: float | str | None = None, boundary: Literal["all", "one", "none"] | None = None,
    keep_lower_dimensions: bool = False, input_prefix: str | None = None, method_prefix: str | None = None,
    merge_fields: bool = False, keep_arcs: bool = False, verify: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""What all layers cover.

    Keeps the places that every layer covers, with a row for each combination of features and the fields
    of them all. Lines or points against polygons give the lines or points inside.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    overlay: Overlay layer.
    overlaps: Where a layer overlaps itself: a row per combination of features (pairs, the default for
        several inputs); cut there too (stack, the default for one); or each piece once, with the count
        and ids of its features (flat).
    gaps: Add the voids that polygons enclose, with all fields NULL.
    apportion: Scale these fields by each piece's share of its feature.
    measure: Add area or length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    source_ids: Add the id of each source feature.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    min_area: Merge each smaller piece into the neighbour with the longest shared border.
    min_width: Merge each piece that is narrower on average, in the same way.
    drop_area: Leave out each smaller piece, and say how much that was.
    drop_width: Leave out each piece that is narrower on average, in the same way.
    grid: Round all coordinates to multiples of this.
    boundary: Which of the polygons get a point or line that lies on their border (default: all).
    keep_lower_dimensions: Add the lines and points where features only touch or cross.
    input_prefix: Prefix for the first input's fields.
    method_prefix: Prefix for the further inputs' fields.
    merge_fields: Keep one field per name, with the value of the last input that covers the row.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    verify: Recompute the result with GEOS and list differences.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def polygonize(input: Table, /, *inputs: Table, measure: bool = False, geodesic: bool = False,
    tolerance: float | str | None = None, snap: float | str | None = None,
    drop_area: float | str | None = None, drop_width: float | str | None = None,
    grid: float | str | None = None, verify: bool = False, keep_arcs: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The faces that lines enclose.

    Makes a polygon of each area that the lines and borders of all inputs enclose. Lines need not be
    split where they cross, and loose ends are ignored. Lines that just fail to meet need snap.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    measure: Add area or length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    drop_area: Leave out each smaller piece, and say how much that was.
    drop_width: Leave out each piece that is narrower on average, in the same way.
    grid: Round all coordinates to multiples of this.
    verify: Recompute the result with GEOS and list differences.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def symdifference(input: Table, overlay: Table, /, *, overlaps: Literal["pairs", "stack",
    "flat"] | None = None, gaps: bool = False, apportion: str | Iterable[str] | None = None,
    measure: bool = False, geodesic: bool = False, source_ids: bool = False,
    tolerance: float | str | None = None, snap: float | str | None = None,
    min_area: float | str | None = None, min_width: float | str | None = None,
    drop_area: float | str | None = None, drop_width: float | str | None = None,
    grid: float | str | None = None, boundary: Literal["all", "one", "none"] | None = None,
    keep_lower_dimensions: bool = False, input_prefix: str | None = None, method_prefix: str | None = None,
    merge_fields: bool = False, keep_arcs: bool = False, verify: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""What exactly one layer covers.

    Keeps the places that one layer covers and the other does not, with the fields of both: NULL for the
    layer that is absent.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    overlay: Overlay layer.
    overlaps: Where a layer overlaps itself: a row per combination of features (pairs, the default for
        several inputs); cut there too (stack, the default for one); or each piece once, with the count
        and ids of its features (flat).
    gaps: Add the voids that polygons enclose, with all fields NULL.
    apportion: Scale these fields by each piece's share of its feature.
    measure: Add area or length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    source_ids: Add the id of each source feature.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    min_area: Merge each smaller piece into the neighbour with the longest shared border.
    min_width: Merge each piece that is narrower on average, in the same way.
    drop_area: Leave out each smaller piece, and say how much that was.
    drop_width: Leave out each piece that is narrower on average, in the same way.
    grid: Round all coordinates to multiples of this.
    boundary: Which of the polygons get a point or line that lies on their border (default: all).
    keep_lower_dimensions: Add the lines and points where features only touch or cross.
    input_prefix: Prefix for the first input's fields.
    method_prefix: Prefix for the further inputs' fields.
    merge_fields: Keep one field per name, with the value of the last input that covers the row.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    verify: Recompute the result with GEOS and list differences.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def tabulate(input: Table, overlay: Table, /, *, zone: str | Iterable[str],
    class_: str | Iterable[str] | None = None, all_zones: bool = False, wide: bool = False,
    geodesic: bool = False, tolerance: float | str | None = None, snap: float | str | None = None,
    grid: float | str | None = None, boundary: Literal["all", "one", "none"] | None = None,
    verify: bool = False, keep_arcs: bool = False, memory: int | str | None = None,
    temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""How much of each class lies in each zone.

    Makes a table with a row for each zone and class that meet: the area, length or count of the class
    in the zone, and its percent. For polygons that is of the zone, and for lines and points of the
    class. Where features of a zone or class overlap, their area or length counts once. Sizes are in
    metres on the ellipsoid if the CRS is geographic.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Zones.
    overlay: Classes.
    zone: Fields that make a zone.
    class_: Fields that make a class; without any, all features are one.
    all_zones: Give a row to each zone that meets no class too.
    wide: One row for each zone, with a column for each class.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    grid: Round all coordinates to multiples of this.
    boundary: Which of the polygons get a point or line that lies on their border (default: all).
    verify: Recompute the result with GEOS and list differences.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def union(input: Table, /, *overlays: Table, overlaps: Literal["pairs", "stack", "flat"] | None = None,
    gaps: bool = False, apportion: str | Iterable[str] | None = None, measure: bool = False,
    geodesic: bool = False, source_ids: bool = False, tolerance: float | str | None = None,
    snap: float | str | None = None, min_area: float | str | None = None,
    min_width: float | str | None = None, drop_area: float | str | None = None,
    drop_width: float | str | None = None, grid: float | str | None = None, boundary: Literal["all", "one",
    "none"] | None = None, keep_lower_dimensions: bool = False, input_prefix: str | None = None,
    method_prefix: str | None = None, merge_fields: bool = False, keep_arcs: bool = False,
    verify: bool = False, memory: int | str | None = None, temp_dir: str | None = None,
    input_lyr: str | None = None, input_fields: str | Iterable[str] | None = None,
    input_where: str | None = None, input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""What any layer covers.

    Cuts all layers by each other and keeps every piece, with the fields of the features that cover it
    and NULL for the other layers. A single layer is cut where it overlaps itself.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    overlay: Overlay layer.
    overlaps: Where a layer overlaps itself: a row per combination of features (pairs, the default for
        several inputs); cut there too (stack, the default for one); or each piece once, with the count
        and ids of its features (flat).
    gaps: Add the voids that polygons enclose, with all fields NULL.
    apportion: Scale these fields by each piece's share of its feature.
    measure: Add area or length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    source_ids: Add the id of each source feature.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    min_area: Merge each smaller piece into the neighbour with the longest shared border.
    min_width: Merge each piece that is narrower on average, in the same way.
    drop_area: Leave out each smaller piece, and say how much that was.
    drop_width: Leave out each piece that is narrower on average, in the same way.
    grid: Round all coordinates to multiples of this.
    boundary: Which of the polygons get a point or line that lies on their border (default: all).
    keep_lower_dimensions: Add the lines and points where features only touch or cross.
    input_prefix: Prefix for the first input's fields.
    method_prefix: Prefix for the further inputs' fields.
    merge_fields: Keep one field per name, with the value of the last input that covers the row.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    verify: Recompute the result with GEOS and list differences.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def update(input: Table, overlay: Table, /, *, overlaps: Literal["pairs", "stack", "flat"] | None = None,
    gaps: bool = False, apportion: str | Iterable[str] | None = None, measure: bool = False,
    geodesic: bool = False, source_ids: bool = False, tolerance: float | str | None = None,
    snap: float | str | None = None, min_area: float | str | None = None,
    min_width: float | str | None = None, drop_area: float | str | None = None,
    drop_width: float | str | None = None, grid: float | str | None = None, boundary: Literal["all", "one",
    "none"] | None = None, keep_lower_dimensions: bool = False, input_prefix: str | None = None,
    method_prefix: str | None = None, merge_fields: bool = False, keep_arcs: bool = False,
    verify: bool = False, memory: int | str | None = None, temp_dir: str | None = None,
    input_lyr: str | None = None, input_fields: str | Iterable[str] | None = None,
    input_where: str | None = None, input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The second layer, and the first outside it.

    Lays the second layer over the first: its features stay whole, and those of the first lose what it
    covers. With merge_fields, fields of the same name become one.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    overlay: Layer to lay on top.
    overlaps: Where a layer overlaps itself: a row per combination of features (pairs, the default for
        several inputs); cut there too (stack, the default for one); or each piece once, with the count
        and ids of its features (flat).
    gaps: Add the voids that polygons enclose, with all fields NULL.
    apportion: Scale these fields by each piece's share of its feature.
    measure: Add area or length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    source_ids: Add the id of each source feature.
    tolerance: Join the borders of different inputs where they lie within this distance of each other;
        later inputs move to earlier ones.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    min_area: Merge each smaller piece into the neighbour with the longest shared border.
    min_width: Merge each piece that is narrower on average, in the same way.
    drop_area: Leave out each smaller piece, and say how much that was.
    drop_width: Leave out each piece that is narrower on average, in the same way.
    grid: Round all coordinates to multiples of this.
    boundary: Which of the polygons get a point or line that lies on their border (default: all).
    keep_lower_dimensions: Add the lines and points where features only touch or cross.
    input_prefix: Prefix for the first input's fields.
    method_prefix: Prefix for the further inputs' fields.
    merge_fields: Keep one field per name, with the value of the last input that covers the row.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    verify: Recompute the result with GEOS and list differences.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def buffer(input: Table, /, *, distance: float | str | Iterable[float | str] | None = None,
    distance_field: str | None = None, field_unit: str | None = None, dissolve: bool = False,
    by: str | Iterable[str] | None = None, cap: Literal["round", "flat", "square"] | None = None,
    join: Literal["round", "mitre", "bevel"] | None = None, mitre_limit: float | None = None,
    side: Literal["both", "left", "right"] | None = None, segments: int | None = None,
    max_error: float | str | None = None, geodesic: bool = False, preserve_fid: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The area within a distance of each feature.

    Grows points, lines and polygons by a distance, or shrinks polygons. Each feature gives a row with
    its fields, unless the buffers are dissolved. The result is always valid, and bands fit each other
    without overlap. On a layer in degrees, a distance with a unit such as 500m is taken on the
    ellipsoid.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    distance: How far to grow, or to shrink if negative. Several distances give bands, with the field
        distance.
    distance_field: Field with each feature's own distance.
    field_unit: Unit of the distances in that field, such as m, km or ft (default: that of the CRS).
    dissolve: Unite the buffers.
    by: Unite the buffers of each group of equal values.
    cap: How the buffer of a line ends (default: round).
    join: How the buffer goes round a corner (default: round).
    mitre_limit: Cut a mitre off at this many times the distance from its corner (default: 5).
    side: Which side of a line to buffer, as seen along it (default: both).
    segments: Chords to a quarter circle (default: 8).
    max_error: Use the fewest chords that stay this near to the true buffer.
    geodesic: Take distances on the ellipsoid, whatever the CRS.
    preserve_fid: Give each row the id of the feature that it comes from.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def join(input: Table, other: Table, /, *, relation: Literal["intersects", "contains", "within", "covers",
    "covered-by", "touches", "crosses", "overlaps", "equals", "shares-interior", "centre-in"] | None = None,
    distance: float | str | None = None, min_share: float | None = None, match: Literal["all", "first",
    "largest"] | None = None, matched_only: bool = False, nearest: int | None = None, ties: bool = False,
    source_ids: bool = False, input_prefix: str | None = None, method_prefix: str | None = None,
    geodesic: bool = False, preserve_fid: bool = False, keep_arcs: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Each feature with the fields of those that it meets, or of the nearest.

    Copies the features of INPUT, unchanged and in their order, with the fields of the features of OTHER
    that they match, or NULL if there are none. Relations are decided exactly, and distances are the
    true ones between shapes.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Features to copy.
    other: Features to take fields from.
    relation: How a feature of the first input must lie to one of the second (default: intersects).
    distance: Match what lies within this distance; in degrees, on the ellipsoid.
    min_share: Match only what holds at least this part of the first feature's size, from 0 to 1.
    match: A row for each match, for the first in OTHER, or for the one that shares most (default: all).
    matched_only: Leave out the features that match none.
    nearest: Match this many nearest features, and add distance; of equally near ones, the first in
        OTHER.
    ties: With nearest, add all that are as near as the last.
    source_ids: Add the id of each source feature.
    input_prefix: Prefix for the first input's fields.
    method_prefix: Prefix for the further inputs' fields.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    preserve_fid: Give each row the id of the feature that it comes from.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def select(input: Table, other: Table, /, *, relation: Literal["intersects", "contains", "within", "covers",
    "covered-by", "touches", "crosses", "overlaps", "equals", "shares-interior", "centre-in"] | None = None,
    distance: float | str | None = None, min_share: float | None = None, invert: bool = False,
    geodesic: bool = False, preserve_fid: bool = False, keep_arcs: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The features that meet, or lie near, those of another layer.

    Copies each feature of INPUT that has the relation to some feature of OTHER: once, unchanged and in
    its order. Relations are decided exactly, and distances are the true ones between shapes.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Features to choose from.
    other: Features to compare them with.
    relation: How a feature of the first input must lie to one of the second (default: intersects).
    distance: Match what lies within this distance; in degrees, on the ellipsoid.
    min_share: Match only what holds at least this part of the first feature's size, from 0 to 1.
    invert: Keep the features that match none instead.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    preserve_fid: Give each row the id of the feature that it comes from.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def summarize(zones: Table, data: Table, /, *, stats: str | Iterable[str] | Mapping[str,
    object] | None = None, whole: bool = False, distance: float | str | None = None,
    relation: Literal["intersects", "contains", "within", "covers", "covered-by", "touches", "crosses",
    "overlaps", "equals", "shares-interior", "centre-in"] | None = None, geodesic: bool = False,
    preserve_fid: bool = False, keep_arcs: bool = False, memory: int | str | None = None,
    temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Each zone with counts, sizes and statistics of what lies in it.

    Copies each zone and adds count, the number of features that meet it, and their area and percent, or
    length, inside it. A sum takes each feature's share inside the zone, and a mean, median, deviation
    or majority weighs by the size inside. With distance, or for zones that are points or lines,
    features are taken whole. Sizes are in metres on the ellipsoid if the CRS is geographic.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    zones: Zones.
    data: Features to sum up.
    stats: Add the field F_S for each; S is sum, mean, min, max, median, stddev, majority, distinct or
        list.
    whole: Take features whole and alike, however little of them lies in the zone.
    distance: Match what lies within this distance; in degrees, on the ellipsoid.
    relation: How a zone must lie to a feature (default: intersects).
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    preserve_fid: Give each row the id of the feature that it comes from.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def borders(input: Table, /, *, inner_only: bool = False, corners: bool = False, measure: bool = False,
    geodesic: bool = False, source_ids: bool = False, explodecollections: bool = False,
    input_prefix: str | None = None, method_prefix: str | None = None, keep_arcs: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, report: Path | None = None,
    preview: Path | None = None, preview_field: str | None = None, preview_size: int | None = None,
    threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The lines between neighbouring polygons.

    Gives a line for each pair of neighbours, with the fields of both, and one for the rest of each
    feature's border. The first feature of a row lies on the left of its line. With lengths and without
    shapes, this is the neighbour table.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Polygon layer.
    inner_only: Leave out the borders that no neighbour shares.
    corners: Add the pairs that meet only in points.
    measure: Add the length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    source_ids: Add the id of each source feature.
    explodecollections: Write a row for each part.
    input_prefix: Prefix for the fields of the feature on the left.
    method_prefix: Prefix for the fields of the feature on the right.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def check(input: Table, /, *, gap_width: float | str | None = None, fail: bool = False,
    geodesic: bool = False, keep_arcs: bool = False, memory: int | str | None = None,
    temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The places where a layer's features do not fit together.

    Writes a row for each fault, with its shape, the ids of its features and the problem: invalid,
    duplicate, overlap, gap, unmatched (a shared border without the same vertices) or, for lines,
    dangle. The summary counts each kind.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    gap_width: Report only the gaps into which no circle of this diameter fits (default: every void that
        polygons enclose).
    fail: End with exit status 3 if there is a fault.
    geodesic: Take the gap width on the ellipsoid, whatever the CRS.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def clean(input: Table, /, *, gap_width: float | str, overlap_rule: Literal["longest-border", "largest",
    "smallest", "first", "last"] | None = None, geodesic: bool = False, preserve_fid: bool = False,
    memory: int | str | None = None, temp_dir: str | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Polygons that fit together, without overlaps or narrow gaps.

    Repairs invalid polygons, removes all overlaps and closes the gaps that are narrower than the gap
    width. A narrow gap or overlap is divided among the features around it by nearness, so none gains
    ground further than that width from where it was. Wider voids stay, and borders that already fit do
    not move. Each feature keeps its row and its fields.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    gap_width: Close the gaps, and divide the overlaps, into which no circle of this diameter fits.
    overlap_rule: Which feature gets a wider overlap (default: longest-border).
    geodesic: Take the gap width on the ellipsoid, whatever the CRS.
    preserve_fid: Give each row the id of the feature that it comes from.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def simplify(input: Table, /, *, distance: float | str, keep_outline: bool = False, geodesic: bool = False,
    preserve_fid: bool = False, memory: int | str | None = None, temp_dir: str | None = None,
    input_lyr: str | None = None, input_fields: str | Iterable[str] | None = None,
    input_where: str | None = None, input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Fewer vertices, with neighbours that still fit.

    Removes vertices from polygons and lines, so that no point of them moves further than the distance.
    Shared borders stay shared and junctions stay put. Nothing comes to cross or changes sides, and no
    feature, part or hole vanishes.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    distance: No point of a border or line moves further than this.
    keep_outline: Leave alone the borders that no neighbour shares.
    geodesic: Take the distance on the ellipsoid, whatever the CRS.
    preserve_fid: Give each row the id of the feature that it comes from.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def split(input: Table, blades: Table, /, *, apportion: str | Iterable[str] | None = None,
    measure: bool = False, geodesic: bool = False, source_ids: bool = False, snap: float | str | None = None,
    keep_arcs: bool = False, memory: int | str | None = None, temp_dir: str | None = None,
    input_lyr: str | None = None, input_fields: str | Iterable[str] | None = None,
    input_where: str | None = None, input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Cut polygons or lines with the lines of another layer.

    Gives a row for each piece into which the lines and borders of BLADES cut a feature of INPUT, with
    that feature's fields. Lines are also cut by points. A blade that ends inside a polygon does not cut
    it, and the features of INPUT do not cut each other.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Features to cut.
    blades: Lines, polygons or points to cut with.
    apportion: Scale these fields by each piece's share of its feature.
    measure: Add area or length, in metres on the ellipsoid if the CRS is geographic.
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    source_ids: Add the id of each source feature.
    snap: Make one of the vertices and edges that lie within this distance, also within a layer; nothing
        moves further.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    memory: Work in parts to stay under this much memory, as 500MB or 4GB (default: three quarters of
        what is available).
    temp_dir: Folder for the data of a job that works in parts (default: the system's temporary folder).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def delaunay(input: Table, /, *, height: str | None = None, breaklines: Table | None = None,
    input_lyr: str | None = None, input_fields: str | Iterable[str] | None = None,
    input_where: str | None = None, input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Delaunay triangulation of points.

    Fills the points' convex hull with triangles whose circumcircles hold no other point, and keeps
    their heights as Z. The vertices of lines and polygons count as points. id_a, id_b and id_c are the
    corners' feature ids. Breaklines become sides of triangles, and may cross. An output named .obj or
    .glb is one indexed mesh.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Points, or shapes whose vertices are the points.
    height: Take the samples' heights from this field instead of Z.
    breaklines: Lines or polygon borders that no triangle may cross; without Z they follow the samples.
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def graph(input: Table, /, *, kind: Literal["delaunay", "gabriel", "emst"] | None = None,
    geodesic: bool = False, input_lyr: str | None = None, input_fields: str | Iterable[str] | None = None,
    input_where: str | None = None, input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Lines between neighbouring points.

    Gives a line for each edge of a graph over the points, with the feature ids of its ends as from_id
    and to_id, and its planar length. Of several points in one place only the first has edges.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Points.
    kind: delaunay: all the triangulation's edges; gabriel: those with no point in or on the circle that
        has them as its diameter; emst: the shortest tree that joins all points (default: delaunay).
    geodesic: Measure in metres on the ellipsoid, whatever the CRS.
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def interpolate(samples: Table, points: Table, /, *, height: str | None = None,
    breaklines: Table | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Heights at points, from samples around them.

    Gives each point its height on the samples' Delaunay triangulation, both as Z and in the field
    height. That field is NULL outside the samples' convex hull. The vertices of lines and polygons
    count as samples.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    samples: Points or vertices with heights.
    points: Where heights are wanted.
    height: Take the samples' heights from this field instead of Z.
    breaklines: Lines or polygon borders that no triangle may cross; without Z they follow the samples.
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def triangulate(input: Table, /, *, method: Literal["monotone", "delaunay"] | None = None,
    input_lyr: str | None = None, input_fields: str | Iterable[str] | None = None,
    input_where: str | None = None, input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Cut polygons into triangles.

    Gives a row for each triangle, with its polygon's fields. The triangles cover each polygon exactly,
    holes left open, and have its own vertices as corners, with their Z and M. An invalid polygon is
    repaired first. An output named .obj or .glb is one indexed mesh.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Polygons.
    method: monotone is fastest; delaunay avoids thin triangles where it can (default: monotone).
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def voronoi(input: Table, /, *, frame: Iterable[float] | None = None, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Voronoi cells of points.

    Gives each point a row with its fields and the part of the frame that is nearer to it than to any
    other. The cells are valid and fit exactly. Points in one place each get the same cell.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Points.
    frame: The rectangle that the cells fill; by default the points' extent and a tenth more on each
        side.
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def count(polygons: Table, points: Table, /, *, weight: str | None = None, boundary: Literal["all", "one",
    "none"] | None = None, preserve_fid: bool = False, keep_arcs: bool = False, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The number of points in each polygon.

    Copies each polygon and adds the field count: the number of points in it, or the sum of their
    weights. A point counts in every polygon that covers it, and each point of a multipoint counts.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    polygons: Polygons.
    points: Points.
    weight: Add up this field of the points instead; NULL adds nothing.
    boundary: Which of the polygons get a point or line that lies on their border (default: all).
    preserve_fid: Give each row the id of the feature that it comes from.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def locate(points: Table, polygons: Table, /, *, inside_only: bool = False, source_ids: bool = False,
    boundary: Literal["all", "one", "none"] | None = None, input_prefix: str | None = None,
    method_prefix: str | None = None, keep_arcs: bool = False, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Each point with the fields of its polygon.

    Gives each point a row for every polygon that covers it, with the fields of both, or one row with
    the polygons' fields NULL if none does. Points keep their order and coordinates; multipoints are
    taken apart.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    points: Points.
    polygons: Polygons.
    inside_only: Leave out the points that no polygon covers.
    source_ids: Add the id of each source feature.
    boundary: Which of the polygons get a point or line that lies on their border (default: all).
    input_prefix: Prefix for the first input's fields.
    method_prefix: Prefix for the further inputs' fields.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def window(input: Table, /, *, spat: Iterable[float] | None = None, windows: Table | None = None,
    cut: bool = False, source_ids: bool = False, preserve_fid: bool = False, keep_arcs: bool = False,
    input_lyr: str | None = None, input_fields: str | Iterable[str] | None = None,
    input_where: str | None = None, input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, a_srs: Crs | None = None,
    t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The features that meet a window.

    Keeps the features that really meet the window, not all whose bounding boxes do. Touching counts,
    and so does a polygon around the whole window. With a layer of windows, a feature has a row for each
    window that it meets, with that window's fields.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    spat: The window, in the input's CRS.
    windows: A layer of windows, such as map sheets.
    cut: Keep only the part of each feature that lies in the window.
    source_ids: Add the id of each source feature.
    preserve_fid: Give each row the id of the feature that it comes from.
    keep_arcs: Write circular arcs as arcs, and measure them as arcs.
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def guards(input: Table, /, *, input_lyr: str | None = None, input_fields: str | Iterable[str] | None = None,
    input_where: str | None = None, input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Points that together see all of each polygon.

    Places cameras at corners so that every point of each polygon is in view of one, with borders and
    holes as walls. Each row is a camera, with its polygon's fields. A part with n vertices and h holes
    gets at most (n + 2h) / 3 of them; fewer may do.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Polygon layer.
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def hull(input: Table, /, *, by: str | Iterable[str] | None = None, each: bool = False, in_3d: bool = False,
    preserve_fid: bool = False, input_lyr: str | None = None, input_fields: str | Iterable[str] | None = None,
    input_where: str | None = None, input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""Convex hulls.

    The smallest convex shape around all features, each group or each feature. The hull of points on one
    line is a line, and that of one point a point.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Input layer.
    by: One hull for each group of equal values.
    each: One hull for each feature, with its fields.
    in_3d: The hull in space, as a multipolygon of its facets; needs Z.
    preserve_fid: Give each row the id of the feature that it comes from.
    progress: Told the share done, from another thread; it may return False to cancel.
    """

def kernel(input: Table, /, *, preserve_fid: bool = False, input_lyr: str | None = None,
    input_fields: str | Iterable[str] | None = None, input_where: str | None = None,
    input_srs: Crs | None = None, method_lyr: str | None = None,
    method_fields: str | Iterable[str] | None = None, method_where: str | None = None,
    method_srs: str | Iterable[str] | Mapping[str, object] | None = None, spat: Iterable[float] | None = None,
    a_srs: Crs | None = None, t_srs: Crs | None = None, densify: str | None = None, edges: Literal["straight",
    "geodesic"] | None = None, oo: str | Iterable[str] | Mapping[str, object] | None = None,
    skipfailures: bool = False, encoding: str | None = None, csv_geometry: str | None = None,
    csv_decimal: Literal["point", "comma"] | None = None, curve_tolerance: float | str | None = None,
    keep_wild_coordinates: bool = False, nlt: str | None = None, explodecollections: bool = False,
    report: Path | None = None, preview: Path | None = None, preview_field: str | None = None,
    preview_size: int | None = None, threads: int | None = None, config: Mapping[str, object] | None = None,
    progress: Progress | None = None) -> Any:
    r"""The part of each polygon from which all of it is visible.

    Finds where one camera would see the whole of a feature. That place is convex, and may be only a
    line or a point. A feature without one, such as any with a hole or with separate parts, gets no row.

    If an input is a frame, the result is one too, with the report in its attrs["report"]. Otherwise it
    is an ArrowResult.

    input: Polygon layer.
    preserve_fid: Give each row the id of the feature that it comes from.
    progress: Told the share done, from another thread; it may return False to cancel.
    """
