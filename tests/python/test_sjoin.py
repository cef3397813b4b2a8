"""overlace.sjoin() and sjoin_nearest() against those of the installed GeoPandas."""

import random
import warnings

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from geopandas import GeoDataFrame
from shapely.geometry import LineString, Point, Polygon, box

import overlace

pytestmark = pytest.mark.filterwarnings("ignore::shapely.errors.ShapelyDeprecationWarning")
HOWS = ["inner", "left", "right"]
needs_current = pytest.mark.skipif(
    geopandas.__version__ < "1" or shapely.__version__ < "2", reason="needs GeoPandas 1 and Shapely 2"
)


def random_frame(seed, name):
    """Points, lines and polygons on a small grid, so that they touch and repeat."""
    draw = random.Random(seed).randrange
    makers = [
        box,
        box,
        lambda x, y, *_: Point(x, y),
        lambda x, y, right, top: LineString([(x, y), (right, top)]),
    ]
    corners = [(x, y, x + 1 + draw(4), y + 1 + draw(4)) for x, y in ((draw(7), draw(7)) for _ in range(24))]
    shapes = [makers[draw(4)](*corner) for corner in corners] + [None, Polygon(), Point(50, seed)]
    columns = {
        name: range(27),
        "both": [draw(2) for _ in shapes],
        f"{name}_kind": pd.Categorical(list("abc") * 9),
    }
    return GeoDataFrame(columns, geometry=geopandas.GeoSeries(shapes), crs=32631)


LEFT, RIGHT = random_frame(1, "l"), random_frame(2, "r")


def assert_same(function, left, right, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        expected = getattr(geopandas, function)(left, right, **options)
    found = getattr(overlace, function)(left, right, **options)
    name = expected.geometry.name
    assert (type(found), found.crs, found.geometry.name) == (type(expected), expected.crs, name)
    if geopandas.__version__ >= "1":
        assert found.index.equals(expected.index)
    # The matches of one row are in the order of GeoPandas' tree.
    tables = [
        pd.DataFrame(rows).assign(**{name: rows.geometry.to_wkt().values}).sort_values(["l", "r"])
        for rows in (found, expected)
    ]
    pd.testing.assert_frame_equal(*tables, check_index_type=len(found) > 0, rtol=1e-14)
    return found


@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize(
    "predicate",
    [
        "intersects",
        "contains",
        "within",
        "covers",
        "touches",
        "crosses",
        "overlaps",
        "contains_properly",
        None,
    ],
)
def test_predicates(predicate, how):
    assert (
        assert_same("sjoin", LEFT, RIGHT, how=how, predicate=predicate)[["l", "r"]].notna().all(axis=1).any()
    )


@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize(
    "index",
    [
        pd.Index([5, 5, 7] * 9),
        pd.Index(list("xyz") * 9, name="key"),
        pd.MultiIndex.from_product([range(9), list("abc")]),
        pd.MultiIndex.from_product([range(9), list("abc")], names=["row", "letter"]),
    ],
    ids=["repeated", "named", "levels", "named levels"],
)
def test_indexes_and_suffixes(index, how):
    assert_same(
        "sjoin",
        LEFT.set_axis(index),
        RIGHT.set_axis(index).rename_geometry("shape"),
        how=how,
        lsuffix="a",
        rsuffix="b",
    )


@pytest.mark.parametrize("how", HOWS)
def test_frames_that_do_not_meet(how):
    assert_same("sjoin", LEFT.iloc[:3], RIGHT.iloc[-1:], how=how)
    assert len(overlace.sjoin(LEFT.iloc[:0], RIGHT, how)) == len(RIGHT) * (how == "right")
    assert len(overlace.sjoin_nearest(LEFT, RIGHT.iloc[:0], how, exclusive=True)) == len(LEFT) * (
        how == "left"
    )


@needs_current
@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize(
    "options",
    [
        {"predicate": "dwithin", "distance": 1},
        {"predicate": "dwithin", "distance": np.arange(27) / 9},
        {"predicate": "covered_by"},
        {"on_attribute": "both"},
        {"rsuffix": None},
    ],
    ids=repr,
)
def test_options_of_geopandas_1(options, how):
    assert_same("sjoin", LEFT, RIGHT, how=how, **options)


@needs_current
@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize("options", [{}, {"max_distance": 1}, {"exclusive": True}], ids=repr)
def test_nearest_as_in_geopandas_1(options, how):
    for right in (RIGHT, LEFT.rename(columns={"l": "r"})):
        assert_same("sjoin_nearest", LEFT, right, how=how, distance_col="far", **options)


@pytest.mark.parametrize("exclusive", [False, True])
def test_nearest_by_trying_every_pair(exclusive):
    others = pd.concat([LEFT.iloc[:9], LEFT.iloc[:5], RIGHT.iloc[:3]], ignore_index=True)[["geometry"]]
    expected = []
    for row, shape in enumerate(LEFT.geometry):
        if shape is not None and not shape.is_empty:
            far = others.distance(shape)[~(others.geom_equals(shape) & exclusive)]
            expected += [[row, other, far.min()] for other in far.index[far == far.min()]]
    found = overlace.sjoin_nearest(LEFT, others, distance_col="far", exclusive=exclusive)
    rows = found.sort_values(["l", "index_right"])[["l", "index_right", "far"]]
    np.testing.assert_allclose(rows.values, expected, rtol=1e-14)


def test_bad_input():
    for options in ({"how": "outer"}, {"predicate": "near"}, {"distance": 1}, {"on_attribute": "l"}):
        with pytest.raises(ValueError, match=next(iter(options))):
            overlace.sjoin(LEFT, RIGHT, **options)
    with pytest.raises(ValueError, match="'index_right' cannot be a column name"):
        overlace.sjoin(overlace.sjoin(LEFT, RIGHT), RIGHT)
    with pytest.warns(UserWarning, match="CRS mismatch"):
        overlace.sjoin(LEFT, RIGHT.set_crs(32632, allow_override=True))
    with pytest.warns(UserWarning, match="geographic CRS"):
        overlace.sjoin_nearest(*(rows.set_crs(4326, allow_override=True) for rows in (LEFT, RIGHT)))


def test_a_predicate_that_cannot_hold_and_a_column_named_index():
    polygons, points = LEFT[LEFT.geom_type == "Polygon"], RIGHT[RIGHT.geom_type == "Point"]
    assert assert_same("sjoin", polygons, points, how="left", predicate="within")["r"].isna().all()
    if geopandas.__version__ >= "1":
        assert assert_same("sjoin", LEFT.assign(index=1), RIGHT.assign(index=2)).columns.is_unique
