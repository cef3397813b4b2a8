"""window, locate and count, through the command line and against GEOS."""
import random

import pytest
from osgeo import ogr

from support.maps import box, same_points, shape

FRAME = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (3 3, 7 3, 7 7, 3 7, 3 3))"


def named(**shapes):
    return [(geometry, {"name": name}) for name, geometry in shapes.items()]


def column(rows, field="name"):
    return [row[field] for row in rows]


def numbered(shapes, field):
    return [(geometry, {field: number}) for number, geometry in enumerate(shapes)]


def triangles(chance, count):
    """On a small lattice, so that many touch each other, the points and the windows."""
    corners = ([f"{chance.randrange(20)} {chance.randrange(20)}" for _ in range(3)] for _ in range(count))
    shapes = (shape(f"POLYGON (({a}, {b}, {c}, {a}))") for a, b, c in corners)
    return [triangle for triangle in shapes if triangle.GetArea() > 0]


def meeting_pairs(first, second):
    first, second = list(map(shape, first)), list(map(shape, second))
    return [(i, j) for i, a in enumerate(first) for j, b in enumerate(second) if a.Intersects(b)]


@pytest.fixture
def scene(make_layer):
    return make_layer("scene.gpkg", named(
        frame=FRAME, diagonal="LINESTRING (0 0, 10 10)", dot="POINT (9 1)", nothing=None))


@pytest.mark.parametrize("window, names", [
    ((8, 0.5, 8.5, 1), ["frame"]),
    ((5.5, 3.5, 6.5, 4.5), []),
    ((5, 4, 6, 5), ["diagonal"]),
    ((6, 5, 5, 4), ["diagonal"]),
    ((9, 1, 9, 1), ["frame", "dot"]),
    ((10, 10, 11, 11), ["frame", "diagonal"]),
    ((20, 20, 30, 30), []),
])
def test_a_window_finds_what_really_meets_it(overlace, scene, window, names):
    assert column(overlace.result("window", "-spat", *window, scene)) == names


def test_a_window_leaves_shapes_and_their_type_alone(overlace, make_layer):
    line = "LINESTRING (0.1 0.2 5, 9.3 7.7 6)"
    layer = make_layer("a.gpkg", [line], geometry_type=ogr.wkbLineString25D)
    rows = overlace.result("window", "-spat", 0, 0, 1, 1, layer)
    assert rows.geometry_type == ogr.wkbLineString25D
    assert rows[0].shape.GetPoints() == shape(line).GetPoints()


def test_cut_keeps_the_part_inside(overlace, scene):
    rows = overlace.result("window", "-spat", -1e300, -1e300, 5, 5, "--cut", scene).by("name")
    assert rows.keys() == {"frame", "diagonal"}
    assert rows["frame"].shape.GetArea() == 21
    assert same_points(rows["diagonal"].shape, "LINESTRING (0 0, 5 5)")
    assert overlace.result("window", "-spat", 20, 20, 30, 30, "--cut", scene) == []


@pytest.mark.parametrize("rectangles", [True, False])
def test_many_windows_agree_with_geos(overlace, make_layer, rectangles):
    chance = random.Random(1)
    shapes = triangles(chance, 30)
    corners = [(chance.randrange(20), chance.randrange(20)) for _ in range(60)]
    windows = [box(x, y, x + 2, y + 1) for x, y in corners] if rectangles else triangles(chance, 10)
    sheets = make_layer("w.gpkg", numbered(windows, "w"))
    words = "--windows", sheets, make_layer("a.gpkg", numbered(shapes, "a"))
    pairs = meeting_pairs(windows, shapes)
    assert [(row["w"], row["a"]) for row in overlace.result("window", *words)] == pairs
    areas = {(w, a): shape(windows[w]).Intersection(shapes[a]).GetArea() for w, a in pairs}
    cut = overlace.result("window", "--cut", *words).areas("w", "a")
    assert cut == pytest.approx({pair: area for pair, area in areas.items() if area > 0})


def test_window_says_what_is_missing(overlace, scene):
    assert "-spat" in overlace.error("window", scene, "out.gpkg")
    cut = "window", "--cut", scene, "out.gpkg"
    assert "area" in overlace.error(*cut, "-spat", 1, 1, 1, 5)
    assert "-t_srs" in overlace.error(*cut, "-spat", 1, 1, 5, 5, "-t_srs", "EPSG:4326")


def test_locate_and_count_agree_with_geos(overlace, make_layer):
    chance = random.Random(2)
    shapes = triangles(chance, 25)
    points = [f"POINT ({chance.randrange(42) / 2} {chance.randrange(42) / 2})" for _ in range(400)]
    files = make_layer("p.gpkg", numbered(points, "p")), make_layer("a.gpkg", numbered(shapes, "a"))
    pairs = meeting_pairs(points, shapes)
    assert [(row["p"], row["a"]) for row in overlace.result("locate", "--inside-only", *files)] == pairs
    members = [[p for p, a in pairs if a == number] for number in range(len(shapes))]
    assert column(overlace.result("count", *reversed(files)), "count") == list(map(len, members))
    weighed = overlace.result("count", "--weight", "p", *reversed(files))
    assert column(weighed, "count") == list(map(sum, members))


def test_locate_keeps_every_point_in_order(overlace, make_layer):
    points = named(hole="POINT (5 5 1)", nothing=None, pair="MULTIPOINT (1 1 2, 20 1 3)")
    rows = overlace.result("locate", make_layer("p.gpkg", points), make_layer("a.gpkg", named(frame=FRAME)))
    assert [(row["name"], row["name_2"], row.shape and row.shape.GetZ()) for row in rows] == [
        ("hole", None, 1), ("nothing", None, None), ("pair", "frame", 2), ("pair", None, 3)]
    assert rows.geometry_type == ogr.wkbPoint25D


@pytest.mark.parametrize("boundary, counts", [("all", [3, 2]), ("one", [2, 2]), ("none", [1, 0])])
def test_points_on_borders(overlace, make_layer, boundary, counts):
    polygons = make_layer("a.gpkg", named(west=box(0, 0, 2, 2), east=box(2, 0, 4, 2)))
    points = make_layer("p.gpkg", ["POINT (1 1)", "POINT (2 1)", "POINT (0 0)", "POINT (4 2)"])
    assert column(overlace.result("count", "--boundary", boundary, polygons, points), "count") == counts
    for tool, *options in ("locate", "--inside-only"), ("intersection",):
        names = column(overlace.result(tool, *options, "--boundary", boundary, points, polygons))
        assert [names.count("west"), names.count("east")] == counts


def test_count_keeps_every_polygon_and_reads_a_bow_tie_as_the_overlay_does(overlace, make_layer):
    tie = "POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))"
    polygons = make_layer("a.gpkg", named(tie=tie, far=box(9, 9, 10, 10), none=None))
    weights = {"POINT (1 2)": 0.5, "POINT (3 2)": 2.0, "POINT (2 3)": 8.0, "POINT (9.5 9.5)": None}
    points = make_layer("p.gpkg", [(point, {"w": weight}) for point, weight in weights.items()])
    assert column(overlace.result("count", polygons, points), "count") == [2, 1, 0]
    assert column(overlace.result("count", "--weight", "w", polygons, points), "count") == [2.5, 0, 0]


def test_empty_layers_and_another_crs(overlace, make_layer):
    zone = make_layer("a.gpkg", named(zone=box(499_000, -1000, 501_000, 1000)))
    point = make_layer("p.gpkg", ["POINT (3 0)"], crs=4326)
    empty = make_layer("none.gpkg", [])
    assert column(overlace.result("count", zone, point), "count") == [1]
    assert column(overlace.result("locate", point, zone)) == ["zone"]
    assert column(overlace.result("count", zone, empty), "count") == [0]
    assert len(overlace.result("locate", point, empty)) == 1
    assert overlace.result("window", "--windows", empty, zone) == []


def test_swapped_inputs_and_a_weight_without_numbers_are_refused(overlace, make_layer):
    polygons, points = make_layer("a.gpkg", [FRAME]), make_layer("p.gpkg", named(well="POINT (1 1)"))
    assert "needs polygons" in overlace.error("count", points, polygons, "out.gpkg")
    assert "needs points" in overlace.error("locate", polygons, points, "out.gpkg")
    assert "needs numbers" in overlace.error("count", "--weight", "name", polygons, points, "out.gpkg")
