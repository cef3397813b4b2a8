"""overlace.overlay() against geopandas.overlay()."""
import random
import sys
import threading
import warnings

import geopandas
import pandas as pd
import pytest
from geopandas import GeoDataFrame
from shapely import wkt
from shapely.geometry import LineString, Point, Polygon, box

import overlace

HOWS = ["intersection", "union", "identity", "symmetric_difference", "difference"]
pytestmark = pytest.mark.filterwarnings("ignore::shapely.errors.ShapelyDeprecationWarning")


def frame(shapes, **columns):
    shapes = [wkt.loads(shape) if isinstance(shape, str) else shape for shape in shapes]
    return GeoDataFrame(columns, geometry=geopandas.GeoSeries(shapes), crs=32631)


def assert_same(df1, df2, how, keep_geom_type=True, tolerance=0):
    before = df1.copy(), df2.copy()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        expected = geopandas.overlay(df1, df2, how, keep_geom_type=keep_geom_type)
    if tolerance:  # GEOS rounds anew for each neighbour that it subtracts, which leaves false slivers
        expected = expected[expected.area > tolerance].reset_index(drop=True)
    found = overlace.overlay(df1, df2, how, keep_geom_type=keep_geom_type)
    name = expected.geometry.name
    assert (type(found), found.crs, found.geometry.name) == (type(expected), expected.crs, name)
    pd.testing.assert_series_equal(found.dtypes, expected.dtypes)
    tables = [pd.DataFrame(rows.drop(columns=name)) for rows in (found, expected)]
    pd.testing.assert_frame_equal(*tables, check_index_type=len(expected) > 0)
    for ours, theirs in zip(found.geometry, expected.geometry):
        if ours is None or theirs is None:
            assert ours is theirs
        elif tolerance:
            assert ours.is_valid and ours.symmetric_difference(theirs).area <= tolerance
        else:
            assert ours.hausdorff_distance(theirs) == 0
            assert (ours.area, ours.length) == (theirs.area, theirs.length)
            assert ours.geom_type == theirs.geom_type or ours.area == 0  # GEOS breaks lines at every node
    assert df1.equals(before[0]) and df2.equals(before[1])


def random_frame(seed, kind):
    """On a small grid, so that shapes touch, overlap and repeat."""
    draw = random.Random(seed).randrange
    corners = [(x, y, x + 1 + draw(3), y + 1 + draw(3)) for x, y in ((draw(6), draw(6)) for _ in range(8))]
    make = {"polygons": box, "points": lambda x, y, *_: Point(x, y),
            "lines": lambda x, y, right, top: LineString([(x, y), (right, y), (right, top)])}[kind]
    return frame([make(*corner) for corner in corners], id=range(8), **{f"only{seed % 2}": list("abcdefgh")})


@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize("keep_geom_type", [True, False])
@pytest.mark.parametrize("kinds", [("polygons", "polygons"), ("lines", "polygons"), ("points", "polygons"),
                                   ("polygons", "lines"), ("lines", "lines")], ids="-".join)
def test_random_frames(how, keep_geom_type, kinds):
    for seed in (0, 2):
        assert_same(random_frame(seed, kinds[0]), random_frame(seed + 1, kinds[1]), how, keep_geom_type)


def every_dtype(shapes):
    return frame(
        shapes, whole=[1, 2], small=pd.Series([1, 2], dtype="int8"), real=[0.5, None], flag=[True, False],
        time=pd.to_datetime(["2020-01-01", None], utc=True), kind=pd.Categorical(["x", "y"]),
        text=["a", None], nullable=pd.array([1, None], dtype="Int64"), items=[[1], [2, 3]])


@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize("second", [
    [box(3, 2, 6, 6), box(20, 0, 21, 1)], [box(1, 1, 2, 2), box(3, 1, 5, 2)],
    [box(-1, -1, 9, 9), box(0, 0, 1, 1)], [box(0, 8, 1, 9), box(7, -9, 8, -8)],
], ids=["across", "inside", "around", "apart"])
def test_dtypes_and_suffixes(how, second):
    df1 = every_dtype([box(0, 0, 4, 4), box(4, 0, 8, 4)]).set_index(pd.Index(["b", "a"], name="key"))
    assert_same(df1, every_dtype(second).rename(columns={"real": "own"}), how)


@pytest.mark.parametrize("how", HOWS)
def test_other_geometry_columns(how):
    df1 = random_frame(0, "polygons").rename_geometry("geom")[["id", "geom", "only0"]]
    assert_same(df1, random_frame(1, "polygons")[["geometry"]], how)


@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize("keep_geom_type", [True, False])
def test_missing_and_empty_geometries(how, keep_geom_type):
    df1 = frame([box(0, 0, 2, 2), None, Polygon(), box(2, 0, 4, 2)], a=range(4))
    assert_same(df1, frame([box(1, 1, 3, 3), None], b=[1, 2]), how, keep_geom_type)


@pytest.mark.parametrize("how", HOWS)
def test_frames_without_rows(how):
    some = frame([box(0, 0, 1, 1)], a=[1])
    assert_same(some, some.iloc[:0], how)
    rows = overlace.overlay(some.iloc[:0], some, how, False)
    assert len(rows) == (how in ("union", "symmetric_difference"))


def test_real_maps(sample_maps):
    counties = geopandas.read_file(sample_maps / "counties.shp", bbox=(-1.5e6, 1.5e6, -1e6, 1.9e6))
    states = geopandas.read_file(sample_maps / "states.gpkg", bbox=(-113, 36, -108, 38)).to_crs(counties.crs)
    assert_same(counties, states, "union", tolerance=1e-4)


@pytest.mark.parametrize("rows", [0, 1])
def test_identity_has_the_dtypes_of_geopandas_1_1_and_later(monkeypatch, rows):
    monkeypatch.setattr(overlace._overlay, "identity_is_filtered_union", lambda: False)
    df1, df2 = frame([box(0, 0, 1, 1)], a=[1]), frame([box(0, 0, 2, 2)], b=[2])
    found = overlace.overlay(df1.iloc[:rows], df2, "identity", False)
    assert (len(found), found["a"].dtype, found["b"].dtype) == (rows, "int64", "float64")


def test_collections_are_trimmed_with_a_warning():
    df1 = frame(["MULTIPOLYGON Z (((0 0 5, 2 0 5, 2 2 5, 0 2 5, 0 0 5)), ((3 0 5, 4 0 5, 4 2 5, 3 0 5)), "
                 "((5 0 5, 6 0 5, 6 3 5, 5 0 5)), ((7 0 5, 8 0 5, 8 1 5, 7 1 5, 7 0 5)))"])
    df2 = frame([box(1, 1, 9, 2), box(1, 1, 5, 9), box(0, 1, 3, 9).union(box(3, 2, 9, 9)) - box(5, 0, 7, 4)])
    with pytest.warns(UserWarning, match="`keep_geom_type=True` in overlay resulted in 2 dropped"):
        found = overlace.overlay(df1, df2)
    assert list(found.geom_type) == ["MultiPolygon", "MultiPolygon", "Polygon"]
    assert found.has_z.all() and list(found.area) == pytest.approx([1 + 0.25 + 0.5, 1.25, 2])


@pytest.mark.parametrize("how", HOWS)
@pytest.mark.parametrize("flat, high", [
    ("POINT (9 9)", "POINT Z (1 1 5)"),
    ("MULTILINESTRING ((7 7, 8 8), (9 9, 9 8))", "LINESTRING Z (1 1 5, 3 1 5)"),
    ("POLYGON ((5 5, 9 5, 9 9, 5 5), (7 6, 8 7, 8 6, 7 6))", "POLYGON Z ((1 1 5, 3 1 5, 3 3 5, 1 1 5))"),
], ids=["points", "lines", "polygons"])
def test_flat_shapes_get_no_height(how, flat, high):
    df1, df2 = frame([flat, high], high=[False, True]), frame([box(0, 0, 2, 2), box(-5, -5, -4, -4)])
    assert_same(df1, df2, how, False)
    found = overlace.overlay(df1, df2, how, False)
    assert list(found.has_z) == [value is True for value in found["high"].tolist()]
    assert all(" 0," not in shape.wkt for shape in found.geometry[found.has_z])


def test_a_difference_keeps_what_geopandas_keeps_of_the_frame():
    some = frame([box(0, 0, 2, 2)], a=[1])
    some.attrs["source"] = "survey"
    assert overlace.overlay(some, frame([box(1, 1, 3, 3)]), "difference").attrs == {"source": "survey"}


def test_wild_coordinates_are_told_of_in_pythons_words():
    row, mask = [box(i, 0, i + 1, 1) for i in range(30)], frame([box(0, 0, 2, 2)])
    wild = frame([*row, box(1e9, 0, 2e9, 1)])
    with pytest.raises(overlace.Error, match="^df1, position 30: .* keep_wild_coordinates=True [a-z ]*$"):
        overlace.overlay(wild, mask, "union", True)
    assert len(overlace.overlay(wild, mask, "difference", True, keep_wild_coordinates=True)) == 29
    with pytest.warns(overlace.OverlaceWarning, match="^df1.* wild coordinate"):
        overlace.overlay(frame([*row * 9, *[box(1e9, 0, 2e9, 1)] * 99]), mask, "difference", True)


def test_invalid_polygons():
    bow_tie, around = frame(["POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))"]), frame([box(-1, -1, 3, 3)])
    assert list(overlace.overlay(bow_tie, around).area) == [2]
    with pytest.raises(ValueError, match="df2 has 1 invalid input geometries"):
        overlace.overlay(around, bow_tie, make_valid=False)
    with pytest.warns(overlace.OverlaceWarning, match="no area or length"):
        overlace.overlay(frame(["POLYGON ((0 0, 1 1, 2 2, 0 0))"]), around, keep_geom_type=True)


def test_a_tolerance_removes_slivers():
    df1, df2 = frame([box(0, 0, 1, 1)]), frame([box(0, 0, 1.001, 1)])
    assert [len(overlace.overlay(df1, df2, "union", True, tolerance=gap)) for gap in (None, 0.01)] == [2, 1]


def test_bad_input():
    some = frame([box(0, 0, 1, 1)])
    for options in ({"how": "onion"}, {"gaps": True}, {"grid": -1}):
        with pytest.raises(overlace.UsageError, match=next(iter(options))):
            overlace.overlay(some, some, **options)
    with pytest.raises(TypeError, match="GeoSeries"):
        overlace.overlay(some, some.geometry)
    with pytest.raises(overlace.Error, match="df2, position 0"):
        overlace.overlay(some, frame([Point(float("inf"), 0)]))
    with pytest.warns(UserWarning, match="CRS mismatch"):
        overlace.overlay(some, some.set_crs(32632, allow_override=True))


def test_other_threads_run_while_the_library_works():
    """With switching all but off, another thread runs between two reports only if the GIL is released."""
    grid = frame([box(x, y, x + 1.5, y + 1.5) for x in range(40) for y in range(40)])
    asked, answered, seen = threading.Event(), threading.Event(), []

    def progress(share):
        seen.append(answered.is_set())
        asked.set()

    other = threading.Thread(target=lambda: asked.wait() and answered.set())
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        overlace.overlay(grid, grid.iloc[::40], "difference", progress=progress)
    finally:
        sys.setswitchinterval(interval)
        asked.set()
    other.join()
    assert not seen[0] and seen[-1]
