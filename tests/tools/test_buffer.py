"""buffer through the real program. The engine's tests hold the bounds on hard shapes."""
import json
import math

import pytest
from osgeo import ogr
from pyproj import Geod, Transformer

from support.maps import box, parts, same_points, shape
from support.scatter import KINDS, scatter

WGS84 = Geod(ellps="WGS84")
# How far eight chords to a quarter circle stray from it.
CHORD_DEPTH = 1 - math.cos(math.pi / 32)


def disc_area(radius, segments=8):
    return 2 * segments * radius**2 * math.sin(math.pi / 2 / segments)


def vertices(geometry):
    return [point[:2] for polygon in parts(geometry) for ring in polygon for point in ring.GetPoints()]


def covers(geometry, x, y):
    return geometry.Intersects(shape(f"POINT ({x} {y})"))


def assert_between(result, given, distance):
    """GEOS's own chords are far finer than the error that is allowed."""
    error = abs(distance) * CHORD_DEPTH * 1.05
    assert result.IsValid()
    assert result.Contains(given.Buffer(distance - error, 64))
    assert given.Buffer(distance + error, 64).Contains(result)


def test_each_feature_gives_a_row_with_its_fields(overlace, make_layer):
    given = [row for kind in KINDS for row in scatter(kind, 8, kind)]
    make_layer("a.gpkg", [*given, (None, {"n": -1})])
    rows = overlace.result("buffer", "--distance", 1.5, "a.gpkg")
    assert rows.geometry_type == ogr.wkbMultiPolygon and rows.crs.GetAuthorityCode(None) == "32631"
    assert [dict(row) for row in rows[:-1]] == [values for _, values in given]
    for row, (wkt, _) in zip(rows, given):
        assert_between(row.shape, shape(wkt), 1.5)
    assert parts(rows[-1].shape) == [] and "1 empty: id 25" in rows.log


def test_shrinking_parts_a_shape_and_names_what_vanishes(overlace, make_layer, tmp_path):
    dumbbell = shape(box(0, 0, 10, 10)).Union(shape(box(9, 4, 21, 5))).Union(shape(box(20, 0, 30, 10)))
    make_layer("a.gpkg", [dumbbell, box(0, 20, 50, 21)])
    rows = overlace.result("buffer", "--distance", -1, "-preserve_fid", "--report", "r.json", "a.gpkg")
    assert [(row.id, len(parts(row.shape))) for row in rows] == [(1, 2), (2, 0)]
    assert_between(rows[0].shape, dumbbell, -1)
    assert "nothing is left of 1 feature at this distance: id 2" in rows.log
    assert json.loads((tmp_path / "r.json").read_text())["inputs"][0]["collapsed"] == [2]


def test_both_lobes_of_a_bow_tie_are_buffered(overlace, make_layer):
    make_layer("a.gpkg", ["POLYGON Z ((0 0 1, 8 8 2, 8 0 3, 0 8 4, 0 0 1))"])
    rows = overlace.result("buffer", "--distance", 1, "a.gpkg")
    assert_between(rows[0].shape, shape("MULTIPOLYGON (((0 0, 4 4, 0 8, 0 0)), ((8 0, 8 8, 4 4, 8 0)))"), 1)
    assert "1 invalid and repaired" in rows.log


@pytest.mark.parametrize("words, expected", [
    ("--cap flat --join mitre", "POLYGON ((0 -1, 11 -1, 11 10, 9 10, 9 1, 0 1, 0 -1))"),
    ("--cap square --join bevel", "POLYGON ((-1 -1, 10 -1, 11 0, 11 11, 9 11, 9 1, -1 1, -1 -1))"),
    ("--side left", "POLYGON ((0 0, 10 0, 10 10, 9 10, 9 1, 0 1, 0 0))"),
    ("--side right --join mitre", "POLYGON ((0 -1, 11 -1, 11 10, 10 10, 10 0, 0 0, 0 -1))"),
    ("--segments 1", "POLYGON ((0 -1, 10 -1, 11 0, 11 10, 10 11, 9 10, 9 1, 0 1, -1 0, 0 -1))"),
])
def test_styles(overlace, make_layer, words, expected):
    make_layer("a.gpkg", ["LINESTRING (0 0, 10 0, 10 10)"])
    [row] = overlace.result("buffer", "--distance", 1, *words.split(), "a.gpkg")
    assert row.shape.SymDifference(shape(expected)).GetArea() < 1e-9


def test_max_error_takes_the_fewest_chords(overlace, make_layer):
    make_layer("a.gpkg", ["POINT (500000 0)"])
    [row] = overlace.result("buffer", "--distance", "1km", "--max-error", "0.1m", "a.gpkg")
    segments = next(n for n in range(1, 999) if 1000 * (1 - math.cos(math.pi / 4 / n)) <= 0.1)
    assert row.shape.GetArea() == pytest.approx(disc_area(1000, segments), rel=1e-9)


def test_bands_lie_between_their_distances(overlace, make_layer):
    make_layer("a.gpkg", [(box(0, 0, 10, 10), {"n": 1}), ("POINT (50 0)", {"n": 2})])
    rows = overlace.result("buffer", "--distance", "2,-1,0", "--join", "mitre", "a.gpkg")
    assert rows.areas("n", "distance") == pytest.approx(
        {(1, -1): 64, (1, 0): 36, (1, 2): 96, (2, 2): disc_area(2)})


@pytest.mark.parametrize("memory", [[], ["--memory", "60kB"]])
def test_dissolved_bands_fit_in_each_group(overlace, make_layer, memory):
    given = [row for kind in KINDS for row in scatter(kind, 25, kind, side=40)]
    make_layer("a.gpkg", given)
    rows = overlace.result("buffer", "--distance", "0.7,1.9", "--by", "label", *memory, "a.gpkg")
    assert list(rows.fields) == ["label", "distance"] and ("parts" in rows.log) == bool(memory)
    bands = rows.by("label", "distance")
    assert len(bands) == 6
    for label in "abc":
        members = ogr.Geometry(ogr.wkbGeometryCollection)
        for wkt in (wkt for wkt, values in given if values["label"] == label):
            members.AddGeometry(shape(wkt))
        inner, outer = bands[label, 0.7].shape, bands[label, 1.9].shape
        assert inner.Touches(outer) and set(vertices(inner)) <= set(vertices(outer))
        assert_between(inner, members, 0.7)
        assert_between(inner.Union(outer), members, 1.9)


def test_dissolve_gives_one_row_without_fields(overlace, squares):
    rows = overlace.result("buffer", "--distance", 1, "--join", "mitre", "--dissolve", squares[0])
    assert rows.fields == {} and len(rows) == 1 and same_points(rows[0].shape, box(-1, -1, 9, 5))


def test_a_field_gives_each_feature_its_distance(overlace, make_layer):
    make_layer("a.gpkg", [(box(0, 0, 10, 10), {"d": d}) for d in (1.0, -2.0, 0.0)] + [None])
    words = ["buffer", "--distance-field", "d", "--join", "mitre", "a.gpkg"]
    assert [row.shape.GetArea() for row in overlace.result(*words)[:3]] == [144, 36, 100]
    assert overlace.result(*words, "--field-unit", "ft")[0].shape.GetArea() == pytest.approx(10.6096**2)


def test_a_unit_is_turned_into_that_of_the_crs(overlace, make_layer):
    make_layer("a.gpkg", ["POINT (1000000 200000)"], crs=2263)
    [row] = overlace.result("buffer", "--distance", "1.2km", "a.gpkg")
    assert row.shape.GetArea() == pytest.approx(disc_area(3937))


@pytest.mark.parametrize("crs, place, metres", [
    (4326, (10, 60), 500), (4326, (179.9, -17), 5e4), (4326, (30, 89.5), 2e5), (4326, (-70, 0), 5e6),
    (3857, (10, 60), 500), (3857, (179.9, -17), 5e4), (3413, (30, 89.5), 2e5), (32631, (8, 50), 1e5),
])
def test_distances_are_on_the_ellipsoid(overlace, make_layer, crs, place, metres):
    to_map = Transformer.from_crs(4326, crs, always_xy=True).transform
    make_layer("a.gpkg", ["POINT ({!r} {!r})".format(*to_map(*place))], crs=crs)
    words = ["--distance", f"{metres}m", "--max-error", f"{metres / 1000}m", *["--geodesic"] * (crs != 4326)]
    [row] = overlace.result("buffer", *words, "a.gpkg")
    assert row.shape.IsValid()
    for azimuth in range(0, 360, 7):
        near, far = (to_map(*WGS84.fwd(*place, azimuth, metres * it)[:2]) for it in (0.9989, 1.0011))
        assert covers(row.shape, *near) and not covers(row.shape, *far)


def test_degrees_stay_in_the_plane(overlace, make_layer):
    make_layer("a.gpkg", ["POINT (10 60)"], crs=4326)
    assert overlace.result("buffer", "--distance", "2deg", "a.gpkg")[0].shape.GetArea() == pytest.approx(
        disc_area(2))


def test_a_distorting_projection_is_warned_of(overlace, make_layer):
    make_layer("a.gpkg", ["POINT (0 8000000)"], crs=3857)
    assert "--geodesic" in overlace.result("buffer", "--distance", "500m", "a.gpkg").log


@pytest.mark.parametrize("words, status, said", [
    ("--distance 500", 2, "--distance 500 needs a unit"),
    ("--distance 1km,2", 2, "needs a unit"),
    ("--distance 1km,", 2, "--distance needs a number"),
    ("--distance 1km,1deg", 2, "cannot mix"),
    ("--distance -1km", 2, "has points, which have no buffer"),
    ("--distance 30000km", 2, "other side of the globe"),
    ("--distance 5000km --join mitre", 2, "with its corners"),
    ("", 2, "needs --distance or --distance-field"),
    ("--distance 1km --distance-field d", 2, "--distance-field"),
    ("--distance-field d", 2, "--field-unit"),
    ("--distance-field d --field-unit m", 1, "a.gpkg: feature 2 has NULL in the field 'd'"),
    ("--distance-field name --field-unit m", 2, "name"),
    ("--distance 1km --segments 0", 2, "--segments needs a whole number from 1"),
    ("--distance 1km --max-error 1e-12m", 2, "--max-error"),
    ("--distance 1e301deg", 2, "--distance"),
    ("--distance 1,5km", 2, "a unit on every distance or on none"),
    ("--distance 1km,2km -preserve_fid", 2, "needs a single --distance"),
])
def test_bad_input_gets_one_line(overlace, make_layer, words, status, said):
    make_layer("a.gpkg", [("POINT (1 2)", {"d": 5, "name": "x"}), ("POINT (3 4)", {"name": "y"})], crs=4326)
    assert said in overlace.error("buffer", *words.split(), "a.gpkg", "out.gpkg", status=status)
