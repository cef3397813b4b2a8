"""Between GeoPandas' geometries and well-known binary. A missing geometry is no bytes."""
from __future__ import annotations

import io
import struct
from typing import Any, Collection, Sequence

POINT, LINE, POLYGON, COLLECTION = 1, 2, 3, 7
Z, M = 1, 2


def is_one_by_one() -> bool:
    """Whether GeoPandas would convert each geometry alone, with a new reader or writer for each."""
    import geopandas
    import shapely

    return bool(shapely.__version__.startswith("1.") and not geopandas.options.use_pygeos)


def to_wkb(geometries: Any) -> list[bytes]:
    import geopandas.array
    import shapely

    if not is_one_by_one():
        return [shape or b"" for shape in geopandas.array.to_wkb(geometries)]
    write = shapely.geos.WKBWriter(shapely.geos.lgeos).write
    return [b"" if geometry is None else write(geometry) for geometry in geometries.data]


def from_wkb(shapes: Sequence[bytes], crs: Any) -> Any:
    import geopandas.array
    import numpy as np
    import shapely

    if not is_one_by_one():
        return geopandas.array.from_wkb(np.array([shape or None for shape in shapes], dtype=object), crs=crs)
    read = shapely.geos.WKBReader(shapely.geos.lgeos).read
    geometries = np.empty(len(shapes), dtype=object)
    for row, shape in enumerate(shapes):
        geometries[row] = read(shape) if shape else None
    return geopandas.array.GeometryArray(geometries, crs=crs)


def type_code(shape: bytes) -> int:
    return int.from_bytes(shape[1:5], "little" if shape[:1] == b"\1" else "big")


def kind_of(shape: bytes) -> int:
    """POINT, LINE or POLYGON, for multi types too; COLLECTION; or 0 for none."""
    code = (type_code(shape) & 0xFFFF) % 1000
    return code - 3 if POLYGON < code < COLLECTION else code


def ordinates_of(shape: bytes) -> int:
    """Z, M, both or neither, as ISO or PostGIS marks them."""
    code = type_code(shape)
    return (code & 0xFFFF) // 1000 | Z * (code >> 31) | M * (code >> 30 & 1)


def with_ordinates(wanted: int, shape: bytes) -> bytes:
    """A shape that the library wrote, without the Z or M that is not wanted."""
    given = ordinates_of(shape)
    if not given & ~wanted:
        return shape
    present = [ordinate for ordinate in (Z, M) if given & ordinate]
    kept = [0, 1] + [column for column, ordinate in enumerate(present, 2) if wanted & ordinate]
    source, written = io.BytesIO(shape), []

    def copy_count() -> int:
        written.append(source.read(4))
        return int.from_bytes(written[-1], "little")

    def copy_points(count: int) -> None:
        import numpy as np

        points = np.frombuffer(source.read(8 * count * (2 + len(present))), "<f8")
        written.append(points.reshape(count, 2 + len(present))[:, kept].tobytes())

    def copy_shape() -> None:
        code = type_code(source.read(5)) % 1000
        written.append(struct.pack("<BI", 1, code + 1000 * (given & wanted)))
        for _ in range(1 if code <= LINE else copy_count()):
            if code <= POLYGON:
                copy_points(1 if code == POINT else copy_count())
            else:
                copy_shape()

    copy_shape()
    return b"".join(written)


def parts_of(collection: bytes) -> list[bytes]:
    """The points, lines and polygons in a collection that the library wrote."""
    code, count = struct.unpack_from("<II", collection, 1)
    point_size = (16, 24, 24, 32)[code // 1000]
    parts, end = [], 9
    for _ in range(count):
        start, kind = end, kind_of(collection[end:end + 5])
        end += 5 + {POINT: point_size, LINE: 0, POLYGON: 4}[kind]
        paths = struct.unpack_from("<I", collection, start + 5)[0] if kind == POLYGON else int(kind == LINE)
        for _ in range(paths):
            end += 4 + point_size * struct.unpack_from("<I", collection, end)[0]
        parts.append(collection[start:end])
    return parts


def only(kinds: Collection[int], shape: bytes) -> bytes:
    """The parts of a result that are of these kinds, as the simplest type that holds them."""
    kind = kind_of(shape)
    if kind != COLLECTION:
        return shape if kind in kinds else b""
    parts = [part for part in parts_of(shape) if kind_of(part) in kinds]
    if len(parts) <= 1:
        return b"".join(parts)
    is_uniform = len(set(map(kind_of, parts))) == 1
    ordinates = struct.unpack_from("<I", shape, 1)[0] - COLLECTION
    code = ordinates + (kind_of(parts[0]) + 3 if is_uniform else COLLECTION)
    return struct.pack("<BII", 1, code, len(parts)) + b"".join(parts)
