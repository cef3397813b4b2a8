"""The course of edges: --densify and --edges."""
import numpy
import pytest
from support.ground import METRES_PER_DEGREE, moved
from support.maps import box, parts


def vertex_count(row):
    return sum(ring.GetPointCount() for polygon in parts(row.shape) for ring in polygon)


def test_a_plot_beside_a_long_edge(overlace, make_layer):
    """It lies 3.3 km north of the 41st parallel."""
    plot = make_layer("a.gpkg", [box(289832, 4545098, 289932, 4545198)], crs=32613)
    zones = [(box(-111, 41, -104, 45), {"zone": "north"}), (box(-111, 37, -104, 41), {"zone": "south"})]
    inputs = plot, make_layer("b.gpkg", zones, crs=4326)
    for order in inputs, inputs[::-1]:
        assert [row["zone"] for row in overlace.result("intersection", *order)] == ["north"]


@pytest.mark.parametrize("words, metres", [
    ([], 1), (["--densify", "1km"], 1000), (["--densify", "0.05"], 0.05)])
def test_a_parallel_stays_within_the_distance(overlace, make_layer, words, metres):
    parallel = make_layer("a.gpkg", ["LINESTRING (-20 60, 40 60)"], crs=4326)
    rows = overlace.result("union", parallel, "-t_srs", "EPSG:3035", *words)
    points = numpy.array(parts(rows[0].shape)[0].GetPoints())
    strays = abs(moved((points[1:] + points[:-1]) / 2, 3035, 4326)[:, 1] - 60) * METRES_PER_DEGREE
    assert metres / 8 < strays.max() <= metres
    assert f"densified with {len(points) - 2} new vertices, so that edges stay within {metres} m" in rows.log


def test_short_edges_and_none_get_no_vertices(overlace, make_layer):
    for size, words in (0.01, []), (5, ["--densify", "none"]):
        path = make_layer(f"{size}.gpkg", [box(10, 50, 10 + size, 50 + size)], crs=4326)
        rows = overlace.result("union", path, "-t_srs", "EPSG:3035", *words)
        assert vertex_count(rows[0]) == 5 and "densified" not in rows.log


@pytest.mark.parametrize("value", ["0", "-1", "soon", "0.00001m"])
def test_a_distance_that_makes_no_sense(overlace, make_layer, value):
    path = make_layer("a.gpkg", [box(10, 50, 11, 51)], crs=4326)
    assert "--densify" in overlace.error("union", path, "-t_srs", "EPSG:3035", "--densify", value, "out.gpkg")


def test_a_flight_passes_north_of_its_ends(overlace, make_layer):
    flight = make_layer("a.gpkg", ["LINESTRING (140 35, -122 37)"], crs=4326)
    zones = [(box(175, 45, 180, 50), {"zone": "aleutians"}), (box(0, 30, 10, 40), {"zone": "algeria"})]
    inputs = flight, make_layer("b.gpkg", zones, crs=4326)
    drawn = overlace.result("intersection", *inputs)
    assert set(drawn.by("zone")) == {"algeria"} and "--edges geodesic" in drawn.log
    flown = overlace.result("intersection", *inputs, "--edges", "geodesic", "--verify")
    assert set(flown.by("zone")) == {"aleutians"} and "warning" not in flown.log


@pytest.mark.parametrize("corners", ["0 0, 90 0, 0 90, 0 0", "135 0, 0 -90, -135 0, 135 0"])
def test_an_eighth_of_the_globe(overlace, make_layer, corners):
    octant = make_layer("a.gpkg", [f"POLYGON (({corners}))"], crs=4326)
    (row,) = overlace.result("union", octant, "--edges", "geodesic", "-t_srs", "EPSG:6933")
    assert row.shape.GetArea() == pytest.approx(510065621.7e6 / 8, rel=1e-6)


@pytest.mark.parametrize("corners", ["0 80, 120 80, -120 80, 0 80", "0 80, -120 80, 120 80, 0 80"])
def test_geodesics_around_a_pole(overlace, make_layer, corners):
    places = [("POINT (60 86)", {"id": 1}), ("POINT (60 83)", {"id": 2}), ("POINT (0 -86)", {"id": 3})]
    cap = make_layer("b.gpkg", [f"POLYGON (({corners}))"], crs=4326)
    inputs = make_layer("a.gpkg", places, crs=4326), cap
    assert set(overlace.result("clip", *inputs, "--edges", "geodesic").by("id")) == {1}
