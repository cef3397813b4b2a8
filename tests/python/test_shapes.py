"""overlace.shapes against Shapely's own operations."""

import numpy as np
import pytest
from shapely import wkt
from shapely.geometry import LineString, Point, Polygon, box

from overlace import UsageError, shapes
from overlace._geometry import object_array

pytestmark = pytest.mark.filterwarnings("ignore::shapely.errors.ShapelyDeprecationWarning")
SHAPES = object_array(
    [
        box(0, 0, 4, 4),
        box(2, 2, 6, 6),
        box(4, 0, 8, 4),
        box(1, 1, 2, 2),
        box(8, 4, 9, 5),
        LineString([(-1, 1), (9, 1)]),
        LineString([(0, 0), (4, 4)]),
        Point(1, 1),
        Point(7, 7),
    ]
)


@pytest.mark.parametrize("operation", ["intersection", "union", "difference", "symmetric_difference"])
def test_every_pair(operation):
    found = getattr(shapes, operation)(SHAPES[:, None], SHAPES)
    assert found.shape == (len(SHAPES), len(SHAPES))
    for (i, j), ours in np.ndenumerate(found):
        theirs = getattr(SHAPES[i], operation)(SHAPES[j])
        assert ours.is_valid and ours.is_empty == theirs.is_empty
        if not ours.is_empty:
            assert (ours.area, ours.hausdorff_distance(theirs)) == (theirs.area, 0)
            assert ours.length == pytest.approx(theirs.length, rel=1e-15)


def test_single_missing_and_invalid_geometries():
    bow_tie = wkt.loads("POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))")
    assert shapes.intersection(bow_tie, SHAPES[0]).area == 2
    found = shapes.union([None, Polygon(), SHAPES[1]], SHAPES[0])
    assert [shape and shape.area for shape in found] == [None, 16, 28]
    assert shapes.difference([], SHAPES[0]).shape == (0,)
    with pytest.raises(UsageError, match="broadcast"):
        shapes.union(SHAPES[:2], SHAPES[:3])


def test_union_all():
    assert shapes.union_all([*SHAPES[:4], None, SHAPES[6], SHAPES[7]]).equals(
        SHAPES[0] | SHAPES[1] | SHAPES[2]
    )
    assert shapes.union_all([]).is_empty


def test_buffer():
    found = shapes.buffer(
        [SHAPES[0], None, SHAPES[0], SHAPES[5], SHAPES[0]],
        [1, 1, -3, 1, -1],
        cap_style="flat",
        join_style="mitre",
    )
    assert [None if shape is None else shape.area for shape in found] == [36, None, 0, 20, 4]
    assert shapes.buffer(Point(0, 0), 1, quad_segs=2).area == pytest.approx(2 * 2**0.5, rel=1e-12)
