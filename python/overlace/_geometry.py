"""Arrays of Shapely geometries to and from Arrow.

Shapely 2 converts a whole array in one call. Shapely 1.8 has no arrays, so there each shape goes alone.
"""
from __future__ import annotations

import json
import struct
from typing import Any

import numpy as np
import shapely

from ._arrays import Column, bytes_column, bytes_of, flags_of, number_column
from ._arrow import Array

HAS_ARRAYS = hasattr(shapely, "to_wkb")
COLLECTION = 7


def object_array(items: Any) -> Any:
    """NumPy would take a shape of Shapely 1.8 for a sequence of its parts."""
    array = np.empty(len(items), object)
    for position, item in enumerate(items):
        array[position] = item
    return array


def shapes_of(series: Any) -> Any:
    """The geometries of a GeoSeries, as an array of objects."""
    return np.asarray(series.values, object) if HAS_ARRAYS else object_array(series.values)


def as_shapes(given: Any) -> Any:
    """An array of objects from a geometry, None, a GeoSeries or an array of any shape."""
    from shapely.geometry.base import BaseGeometry

    if given is None or isinstance(given, BaseGeometry):
        return object_array([given]).reshape(())
    return np.asarray(given, object) if HAS_ARRAYS or isinstance(given, np.ndarray) else object_array(given)


def are_flat_points(shapes: Any) -> bool:
    has_m = shapely.geos_version >= (3, 12) and hasattr(shapely, "has_m")
    return bool((shapely.get_type_id(shapes) == 0).all() and not shapely.has_z(shapes).any()
                and not (has_m and shapely.has_m(shapes).any()) and not shapely.is_empty(shapes).any())


def geometry_column(shapes: Any, name: str = "geometry", crs: Any = None) -> Column:
    encoding = "wkb"
    if not HAS_ARRAYS:
        write = shapely.geos.WKBWriter(shapely.geos.lgeos).write
        missing = np.array([shape is None for shape in shapes], bool)
        column = bytes_column("Z", [write(shape) for shape in shapes[~missing]], missing)
    elif are_flat_points(shapes):
        numbers = shapely.get_coordinates(shapes).ravel()
        column = Column("+w:2", np.zeros(len(shapes), bool),
                        children=[number_column(numbers, np.zeros(len(numbers), bool))])
        encoding = "point"
    else:
        missing = shapely.is_missing(shapes)
        column = bytes_column("Z", shapely.to_wkb(shapes[~missing]), missing)
    column.name = name
    column.metadata = {"ARROW:extension:name": f"geoarrow.{encoding}",
                       "ARROW:extension:metadata": json.dumps({"crs": crs.to_wkt()} if crs else {})}
    return column


def read_shapes(array: Array | None) -> Any:
    """The geometries of a column of WKB."""
    present, (offsets, data) = flags_of(array, 0), bytes_of(array)
    shapes = np.full(len(present), None, object)
    if HAS_ARRAYS:
        # Behind a header, the bytes of all rows are the WKB of one collection.
        header = struct.pack("<BII", 1, COLLECTION, int(present.sum()))
        shapes[present] = shapely.get_parts(shapely.from_wkb(b"".join([header, data.data])))
        return shapes
    read = shapely.geos.WKBReader(shapely.geos.lgeos).read
    for row in np.flatnonzero(present):
        shapes[row] = read(data[offsets[row]:offsets[row + 1]].tobytes())
    return shapes


def geometry_array(shapes: Any, crs: Any) -> Any:
    """As GeoPandas holds them."""
    import geopandas
    from geopandas.array import GeometryArray, from_shapely

    uses_pygeos = not HAS_ARRAYS and geopandas.options.use_pygeos
    return from_shapely(shapes, crs=crs) if uses_pygeos else GeometryArray(shapes, crs=crs)


def types_of(shapes: Any) -> Any:
    """As shapely.get_type_id() numbers them."""
    if HAS_ARRAYS:
        return shapely.get_type_id(shapes)
    names = [None, "Point", "LineString", "LinearRing", "Polygon", "MultiPoint", "MultiLineString",
             "MultiPolygon", "GeometryCollection"]
    return np.array([names.index(getattr(shape, "geom_type", None)) - 1 for shape in shapes], int)


def dimensions_of(shapes: Any) -> Any:
    """0, 1 or 2 for points, lines or polygons; 3 for a collection, and -1 for a missing geometry."""
    return np.array([0, 1, 1, 2, 0, 1, 2, 3, -1])[types_of(shapes)]


def only(dimensions: set[int], collection: Any) -> Any:
    """The parts of a result's collection that have these dimensions, as the simplest type that holds them."""
    from shapely import geometry

    parts = object_array(collection.geoms)
    kept = parts[np.isin(dimensions_of(parts), list(dimensions))]
    if len(kept) == len(parts):
        return collection
    if len(kept) <= 1:
        return next(iter(kept), None)
    found = set(dimensions_of(kept))
    multi = (geometry.MultiPoint, geometry.MultiLineString, geometry.MultiPolygon)[min(found)]
    return (multi if len(found) == 1 else geometry.GeometryCollection)(list(kept))
