"""Arrays of Shapely geometries to and from Arrow.

Shapely 2 converts a whole array in one call. Shapely 1.8 has no arrays, so there each shape goes alone.
"""

from __future__ import annotations

import json
from typing import Any

import numpy as np
import shapely

from ._arrays import Column, bytes_column, bytes_of, number_column
from ._arrow import Array

HAS_ARRAYS = hasattr(shapely, "to_wkb")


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
    return bool(
        (shapely.get_type_id(shapes) == 0).all()
        and not shapely.has_z(shapes).any()
        and not (has_m and shapely.has_m(shapes).any())
        and not shapely.is_empty(shapes).any()
    )


def geometry_column(shapes: Any, name: str = "geometry", crs: Any = None) -> Column:
    encoding = "wkb"
    if not HAS_ARRAYS:
        write = shapely.geos.WKBWriter(shapely.geos.lgeos).write
        missing = np.array([shape is None for shape in shapes], bool)
        column = bytes_column("Z", [write(shape) for shape in shapes[~missing]], missing)
    elif are_flat_points(shapes):
        numbers = shapely.get_coordinates(shapes).ravel()
        column = Column(
            "+w:2",
            np.zeros(len(shapes), bool),
            children=[number_column(numbers, np.zeros(len(numbers), bool))],
        )
        encoding = "point"
    else:
        missing = shapely.is_missing(shapes)
        column = bytes_column("Z", shapely.to_wkb(shapes[~missing]), missing)
    column.name = name
    column.metadata = {
        "ARROW:extension:name": f"geoarrow.{encoding}",
        "ARROW:extension:metadata": json.dumps({"crs": crs.to_wkt()} if crs else {}),
    }
    return column


class Wkb:
    """A column of WKB from the library, of which not every row need become a geometry."""

    def __init__(self) -> None:
        self.batches: list[tuple[Any, bytes]] = []

    def add(self, array: Array | None) -> None:
        offsets, data = bytes_of(array)
        self.batches.append((offsets.copy(), data.tobytes()))

    def dimensions(self) -> Any:
        """As dimensions_of() gives them. ISO adds a multiple of 8 to a type's number for Z or M."""
        found = []
        for offsets, data in self.batches:
            present = offsets[1:] > offsets[:-1]
            found.append(np.full(len(present), -1))
            types = np.frombuffer(data, np.uint8)[offsets[:-1][present] + 1] % 8
            found[-1][present] = np.array([-1, 0, 1, 2, 0, 1, 2, 3])[types]
        return np.concatenate(found)

    def shapes(self, wanted: Any = None) -> Any:
        """A geometry for each row, but None where `wanted` is False."""
        found, done = [], 0
        for offsets, data in self.batches:
            rows = offsets[1:] > offsets[:-1]
            if wanted is not None:
                rows &= wanted[done:][: len(rows)]
            done += len(rows)
            spans = map(slice, offsets[:-1][rows].tolist(), offsets[1:][rows].tolist())
            found.append(np.full(len(rows), None, object))
            found[-1][rows] = from_wkb(list(map(data.__getitem__, spans)))
        return np.concatenate(found)


def from_wkb(values: list[bytes]) -> Any:
    if HAS_ARRAYS:
        return shapely.from_wkb(values)
    return object_array(list(map(shapely.geos.WKBReader(shapely.geos.lgeos).read, values)))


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
    names = [
        None,
        "Point",
        "LineString",
        "LinearRing",
        "Polygon",
        "MultiPoint",
        "MultiLineString",
        "MultiPolygon",
        "GeometryCollection",
    ]
    return np.array([names.index(getattr(shape, "geom_type", None)) - 1 for shape in shapes], int)


def dimensions_of(shapes: Any) -> Any:
    """0, 1 or 2 for points, lines or polygons; 3 for a collection, and -1 for a missing geometry."""
    return np.array([0, 1, 1, 2, 0, 1, 2, 3, -1])[types_of(shapes)]


def only(dimensions: set[int], collections: Any) -> tuple[Any, Any]:
    """The parts of a result's collections that have these dimensions, each as the simplest type that holds
    them or None; and whether each has lost a part."""
    from shapely import geometry

    if HAS_ARRAYS:
        parts, owners = shapely.get_parts(collections, return_index=True)
    else:
        parts = object_array([part for collection in collections for part in collection.geoms])
        owners = np.repeat(np.arange(len(collections)), [len(collection.geoms) for collection in collections])
    found = dimensions_of(parts)
    stays = np.isin(found, list(dimensions))
    counts = np.bincount(owners[stays], minlength=len(collections))
    kept = np.full(len(collections), None, object)
    kept[owners[stays]] = parts[stays]
    for row in np.flatnonzero(counts > 1):
        own = np.arange(*np.searchsorted(owners, [row, row + 1]))
        own = own[stays[own]]
        kinds = set(found[own])
        multi = (geometry.MultiPoint, geometry.MultiLineString, geometry.MultiPolygon)[min(kinds)]
        kept[row] = (multi if len(kinds) == 1 else geometry.GeometryCollection)(list(parts[own]))
    return kept, np.bincount(owners[~stays], minlength=len(collections)) > 0
