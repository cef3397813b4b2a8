"""Boolean operations and buffers on arrays of Shapely geometries.

As in Shapely, arguments are geometries or arrays of them, which broadcast against each other, and None gives
None. Invalid polygons are repaired, every result is valid, and nothing raises a topology error.
"""

from __future__ import annotations

from typing import Any, Literal

from ._errors import UsageError
from ._job import Job
from ._options import tool_words

__all__ = ["buffer", "difference", "intersection", "symmetric_difference", "union", "union_all"]


def intersection(a: Any, b: Any) -> Any:
    """What both cover, with the lines and points where they only touch."""
    return _combined("intersection", a, b)


def union(a: Any, b: Any) -> Any:
    """What either covers."""
    return _combined("union", a, b)


def difference(a: Any, b: Any) -> Any:
    """What `a` covers and `b` does not."""
    return _combined("difference", a, b)


def symmetric_difference(a: Any, b: Any) -> Any:
    """What just one of the two covers."""
    return _combined("symdifference", a, b)


def union_all(geometries: Any) -> Any:
    """One geometry for all that any covers."""
    from shapely.geometry import GeometryCollection

    from ._geometry import as_shapes, geometry_column

    _, shapes = _run("dissolve", [geometry_column(as_shapes(geometries).ravel())], {})
    if len(shapes) == 0 or shapes[0] is None:
        return GeometryCollection()
    # The tool keeps a line that lies in a polygon, which a union does not.
    return (
        union(shapes[0], GeometryCollection()) if shapes[0].geom_type == "GeometryCollection" else shapes[0]
    )


def buffer(
    geometry: Any,
    distance: Any,
    quad_segs: int = 8,
    cap_style: Literal["round", "flat", "square"] = "round",
    join_style: Literal["round", "mitre", "bevel"] = "round",
    mitre_limit: float = 5.0,
) -> Any:
    """All within `distance`, which is a number or an array. A negative distance shrinks a polygon."""
    import numpy as np
    from shapely.geometry import Polygon

    from ._arrays import number_column
    from ._geometry import as_shapes, geometry_column, object_array, types_of

    shapes, distances = np.broadcast_arrays(as_shapes(geometry), np.asarray(distance, float))
    rows = np.flatnonzero((types_of(shapes.ravel()) >= 0) & ~np.isnan(distances.ravel()))
    field = number_column(distances.ravel()[rows], np.zeros(len(rows), bool))
    field.name = "distance"
    # Shapely also numbers the styles, from 1.
    cap = dict[object, str](enumerate(["round", "flat", "square"], 1)).get(cap_style, cap_style)
    join = dict[object, str](enumerate(["round", "mitre", "bevel"], 1)).get(join_style, join_style)
    options = {
        "distance_field": "distance",
        "segments": quad_segs,
        "cap": cap,
        "join": join,
        "mitre_limit": mitre_limit if join == "mitre" else None,
        "preserve_fid": True,
        "input_fields": "NONE",
    }
    fields, found = _run("buffer", [field, geometry_column(shapes.ravel()[rows])], options)
    result, kept = np.full(shapes.size, None, object), types_of(found) >= 0
    result[rows] = object_array([Polygon()])
    result[rows[fields[0][1].to_numpy()[kept]]] = found[kept]
    return result.reshape(shapes.shape)[()]


def _run(tool: str, columns: list[Any], options: dict[str, object]) -> tuple[Any, Any]:
    from ._from_arrow import read_columns

    job = Job(())
    job.add_columns(columns, "geometry")
    job.run(tool_words(tool, {**options, "nlt": "GEOMETRY"}), None)
    fields, (_, wkb, _) = read_columns(job.result())
    return fields, wkb.shapes()


def _combined(operation: str, a: Any, b: Any) -> Any:
    import numpy as np

    from ._from_arrow import read_columns
    from ._geometry import as_shapes, geometry_column

    operands = [as_shapes(a), as_shapes(b)]
    try:
        shape = np.broadcast_shapes(*(operand.shape for operand in operands))
    except ValueError as error:
        raise UsageError(str(error)) from None
    job = Job(())
    for name, operand in zip("ab", operands):
        # A single geometry crosses once, however many it meets.
        shapes = operand if operand.size == 1 else np.broadcast_to(operand, shape)
        job.add_columns([geometry_column(shapes.ravel())], name)
    job.combine(operation)
    return read_columns(job.result())[1][1].shapes().reshape(shape)[()]
