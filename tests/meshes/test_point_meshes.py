"""The tools delaunay, voronoi, graph and interpolate."""
import math
import random

import pytest
from osgeo import ogr

from support.maps import box, parts, same_points, shape

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


@pytest.fixture
def points(make_layer):
    """Writes points, with their number in the field n."""
    def write(places, name="points.gpkg", **options):
        rows = [(f"POINT ({' '.join(map(str, place))})", {"n": n}) for n, place in enumerate(places, 1)]
        return make_layer(name, rows, **options)
    return write


def scattered(count):
    generator = random.Random(count)
    return [(generator.randrange(10**6) / 8, generator.randrange(10**6) / 8) for _ in range(count)]


def corners(polygon):
    return frozenset(polygon.GetGeometryRef(0).GetPoints())


def test_delaunay_agrees_with_geos_and_names_the_corners(overlace, points):
    places = scattered(200)
    rows = overlace.result("delaunay", points(places + places[:9]))
    sites = shape("MULTIPOINT (%s)" % ", ".join(f"{x} {y}" for x, y in places))
    ours = {corners(row.shape) for row in rows}
    assert ours >= set(map(corners, parts(sites.DelaunayTriangulation())))  # GEOS may miss some on the hull
    assert len(rows) == len(ours) == 2 * 200 - 1 - sites.ConvexHull().Boundary().GetPointCount()
    for row in rows:
        named = [places[row[f"id_{corner}"] - 1] for corner in "abca"]
        assert named == row.shape.GetGeometryRef(0).GetPoints()


def test_delaunay_takes_heights_from_z_or_a_field(overlace, points):
    source = points([(0, 0, 7), (1, 0, 8), (0, 1, 9)])
    assert corners(overlace.result("delaunay", source)[0].shape) == {(0, 0, 7), (1, 0, 8), (0, 1, 9)}
    [row] = overlace.result("delaunay", "--height", "n", source)
    assert corners(row.shape) == {(0, 0, 1), (1, 0, 2), (0, 1, 3)}


def test_delaunay_warns_of_two_heights_in_one_place(overlace, points):
    rows = overlace.result("delaunay", points([(0, 0, 7), (0, 0, 5), (1, 0, 8), (0, 1, 9)]))
    assert (0, 0, 7) in corners(rows[0].shape) and "another height" in rows.log


def test_delaunay_writes_a_mesh_file(overlace, points, tmp_path):
    overlace("delaunay", points(SQUARE + SQUARE + [(2, 2)]), "out.obj")
    text = (tmp_path / "out.obj").read_text()
    assert (text.count("\nv "), text.count("\nf ")) == (5, 4)


def test_a_breakline_becomes_a_side(overlace, points, make_layer):
    ridge = make_layer("ridge.gpkg", ["LINESTRING (0 0, 18 0)"])
    rows = overlace.result("delaunay", "--breaklines", ridge, points([(0, 0), (9, -1), (18, 0), (9, 1)]))
    assert rows[0].shape.Intersection(rows[1].shape).Length() == 18


def test_crossing_breaklines_are_noded_and_draped(overlace, points, make_layer):
    cross = make_layer("cross.gpkg", ["LINESTRING (0 0, 4 4)", "LINESTRING (0 4, 4 0)"])
    rows = overlace.result("delaunay", "--breaklines", cross, points([(x, y, x + y) for x, y in SQUARE]))
    assert len(rows) == 4
    assert all((2, 2, 4) in corners(row.shape) and list(row.values()).count(None) == 1 for row in rows)


@pytest.mark.parametrize("places", [[(0, 0)], [(0, 0), (1, 1), (0, 0)], [(0, 0), (1, 1), (2, 2), (5, 5)]])
def test_points_on_one_line(overlace, points, places):
    source = points(places)
    assert "points.gpkg makes no triangle" in overlace.error("delaunay", source, "out.gpkg", status=1)
    assert "no triangle" in overlace.error("interpolate", source, source, "out.gpkg", status=1)
    assert len(overlace.result("graph", source)) == len(set(places)) - 1
    cells = overlace.result("voronoi", source)
    assert len(cells) == len(places)
    assert all(row.shape.Contains(shape("POINT (%d %d)" % places[row["n"] - 1])) for row in cells)


def test_no_points(overlace, make_layer):
    source = make_layer("none.gpkg", [], geometry_type=ogr.wkbPoint)
    assert overlace.result("voronoi", source) == overlace.result("graph", source) == []
    assert "no triangle" in overlace.error("delaunay", source, "out.gpkg", status=1)


def test_voronoi_cells_are_clipped_to_the_frame(overlace, points):
    cells = overlace.result("voronoi", "--frame", 5, 3, -1, -1, points(SQUARE + [(99, 0)]))
    expected = {1: box(-1, -1, 2, 2), 2: box(2, -1, 5, 2), 3: box(2, 2, 5, 3), 4: box(-1, 2, 2, 3)}
    assert cells.by("n").keys() == expected.keys()
    assert all(same_points(row.shape, expected[row["n"]]) for row in cells)
    assert "outside the frame: 1" in cells.log


def test_voronoi_cells_fill_the_default_frame(overlace, points):
    cells = overlace.result("voronoi", points(scattered(300) + [(-10_000, -10_000), (190_000, 190_000)]))
    assert all(row.shape.IsValid() for row in cells)
    assert sum(cells.areas("n").values()) == pytest.approx(240_000**2, rel=1e-12)


def test_voronoi_in_degrees_warns_and_stays_on_the_globe(overlace, points):
    cells = overlace.result("voronoi", points([(-170, -80), (170, 80)], crs=4326))
    assert sum(cells.areas("n").values()) == pytest.approx(360 * 180)
    assert "-t_srs" in cells.log


def test_voronoi_refuses_a_flat_frame(overlace, points):
    assert "--frame" in overlace.error("voronoi", "--frame", 0, 0, 0, 5, points(SQUARE), "out.gpkg")


@pytest.mark.parametrize("kind, expected", [
    ("delaunay", {(1, 2), (1, 3), (2, 3), (1, 4), (2, 4), (3, 4)}),
    ("gabriel", {(1, 4), (2, 4), (3, 4)}),
    ("emst", {(1, 4), (2, 4), (3, 4)}),
])
def test_graphs_of_a_triangle_and_its_middle(overlace, points, kind, expected):
    places = [(0, 0), (8, 0), (4, 8), (4, 3)]
    rows = overlace.result("graph", "--kind", kind, points(places)).by("from_id", "to_id")
    assert rows.keys() == expected
    for (a, b), row in rows.items():
        assert row.shape.GetPoints() == [places[a - 1], places[b - 1]]
        assert row["length"] == math.dist(places[a - 1], places[b - 1])


def test_graphs_of_a_grid(overlace, points):
    source = points([(x, y) for x in range(4) for y in range(4)])
    for kind, edges in ("delaunay", 33), ("gabriel", 24), ("emst", 15):
        assert len(overlace.result("graph", "--kind", kind, source)) == edges


def test_interpolation_gives_back_a_plane(overlace, points, make_layer):
    samples = points([(x, y, 10 + 2 * x - y) for x, y in SQUARE])
    shapes = ["POINT (1 3)", "POINT (4 2)", "POINT (5 5)", None, "MULTIPOINT (0 0, 2 2)"]
    wells = make_layer("wells.gpkg", [(wkt, {"well": n}) for n, wkt in enumerate(shapes)])
    rows = overlace.result("interpolate", samples, wells)
    heights = [(row["well"], row["height"]) for row in rows]
    assert heights == [(0, 9), (1, 16), (2, None), (3, None), (4, 10), (4, 12)]
    assert rows[0].shape.GetPoint() == (1, 3, 9) and rows[2].shape.GetPoint() == (5, 5, 0)
    assert "NULL height: 1" in rows.log


def test_interpolation_between_contours_and_over_a_ridge(overlace, points, make_layer):
    lines = [(f"LINESTRING (0 {y}, 8 {y})", {"level": 10 * y}) for y in (0, 4)]
    contours = make_layer("contours.gpkg", lines)
    ridge = make_layer("ridge.gpkg", ["LINESTRING Z (0 2 100, 8 2 100)"])
    words = "interpolate", "--height", "level", contours, points([(4, 1)])
    assert overlace.result(*words)[0]["height"] == 10
    assert overlace.result(*words, "--breaklines", ridge)[0]["height"] == 50


def test_interpolation_needs_heights(overlace, points):
    source = points(SQUARE)
    assert "--height" in overlace.error("interpolate", source, source, "out.gpkg")
