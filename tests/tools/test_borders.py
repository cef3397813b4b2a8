"""simplify, borders and split through the real program. The engine's tests have the hard maps."""
import itertools
import json
import math
import random

import pytest
from osgeo import ogr
from pyproj import Geod

from support.maps import box, parts, read_layer, same_points, shape
from support.scatter import scatter

WGS84 = Geod(ellps="WGS84")
KENTUCKY = ["-input_where", "state = 'Kentucky'"]


@pytest.fixture(scope="module")
def counties(sample_maps):
    return [row for row in read_layer(sample_maps / "counties.shp") if row["state"] == "Kentucky"]


def vertex_set(geometry):
    return {point for line in parts(geometry.Boundary()) for point in line.GetPoints()}


def neighbours(rows):
    """The length of the border of each pair that has one, by their positions."""
    pairs = itertools.combinations(enumerate(row.shape for row in rows), 2)
    lengths = {(i, j): a.Boundary().Intersection(b.Boundary()).Length() for (i, a), (j, b) in pairs
               if a.Intersects(b)}
    return {pair: length for pair, length in lengths.items() if length > 0}


def test_simplified_counties_stay_near_and_fit(overlace, sample_maps, counties):
    rows = overlace.result("simplify", "--distance", "4km", *KENTUCKY, sample_maps / "counties.shp")
    assert [dict(row) for row in rows] == [dict(row) for row in counties]
    assert sum(len(vertex_set(row.shape)) for row in rows) < 0.7 * sum(
        len(vertex_set(row.shape)) for row in counties)
    united = ogr.Geometry(ogr.wkbMultiPolygon)
    for new, old in zip(rows, counties):
        assert new.shape.IsValid() and vertex_set(new.shape) <= vertex_set(old.shape)
        for a, b in itertools.permutations([new.shape.Boundary(), old.shape.Boundary()]):
            assert a.Buffer(4010, 16).Contains(b)
        united = united.Union(new.shape)
    assert united.GetArea() == pytest.approx(sum(row.shape.GetArea() for row in rows), rel=1e-12)
    assert neighbours(rows).keys() == neighbours(counties).keys()


def test_keep_outline_thins_only_shared_borders(overlace, make_layer):
    make_layer("a.gpkg", ["POLYGON ((0 0, 5 -1, 10 0, 11 5, 10 10, 0 10, 0 0))",
                          "POLYGON ((10 0, 20 0, 20 10, 10 10, 11 5, 10 0))"])
    words = ["simplify", "--distance", 2, "a.gpkg"]
    assert [row.shape.GetArea() for row in overlace.result(*words)] == [100, 100]
    rows = overlace.result(*words, "--keep-outline")
    assert [row.shape.GetArea() for row in rows] == [105, 100] and "kept 11 of 13 vertices" in rows.log


def test_a_line_keeps_its_heights_and_its_side_of_a_point(overlace, make_layer):
    make_layer("a.gpkg", [None, "LINESTRING Z (9 0 1, 7 0.6 2, 5 1 3, 0 0 4)", "POINT Z (5 0.5 9)"])
    rows = overlace.result("simplify", "--distance", 2, "-preserve_fid", "a.gpkg")
    assert [(row.id, [it.GetPoints() for it in parts(row.shape)]) for row in rows] == [
        (1, []), (2, [[(9, 0, 1), (5, 1, 3), (0, 0, 4)]]), (3, [[(5, 0.5, 9)]])]


def test_simplify_takes_metres_on_a_layer_in_degrees(overlace, make_layer):
    lines = [f"LINESTRING ({x} 60, {x + 0.5} {WGS84.fwd(x, 60, 0, metres)[1]}, {x + 1} 60)"
             for x, metres in [(0, 95), (5, 101)]]
    make_layer("a.gpkg", lines, crs=4326)
    rows = overlace.result("simplify", "--distance", "100m", "a.gpkg")
    assert [parts(row.shape)[0].GetPointCount() for row in rows] == [2, 3]


def test_the_two_sides_of_the_antimeridian_still_fit(overlace, make_layer):
    make_layer("a.gpkg", ["POLYGON ((180 0, 170 0, 170 9, 179 9.1, 180 8, 180 0))",
                          "POLYGON ((-180 0, -170 0, -179.9 9, -180 8, -180 0))"], crs=4326)
    rows = overlace.result("simplify", "--distance", "200km", "a.gpkg")
    assert [vertex_set(row.shape) for row in rows] == [
        {(180, 0), (170, 0), (170, 9), (180, 8)}, {(-180, 0), (-170, 0), (-180, 8)}]


def test_a_blade_may_run_on_beyond_what_the_crs_can_hold(overlace, make_layer):
    make_layer("a.gpkg", [box(499_000, 0, 503_000, 1000)])
    make_layer("b.gpkg", ["LINESTRING (3 -1, 3 1, 93 0, -177 0)"], crs=4326)
    rows = overlace.result("split", "--measure", "a.gpkg", "b.gpkg")
    assert [row["area"] for row in rows] == pytest.approx([1e6, 3e6])


def test_borders_with_lengths_are_the_neighbour_table(overlace, sample_maps, counties):
    words = ["borders", "--measure", "-nlt", "NONE", *KENTUCKY, sample_maps / "counties.shp"]
    rows = overlace.result(*words, "--inner-only")
    assert rows.geometry_type == ogr.wkbNone
    expected = {(counties[i]["fips"], counties[j]["fips"]): it for (i, j), it in neighbours(counties).items()}
    assert {(row["fips"], row["fips_2"]): row["length"] for row in rows} == pytest.approx(expected)
    rows = overlace.result(*words)
    for county in counties:
        assert sum(row["length"] for row in rows if county["fips"] in (row["fips"], row["fips_2"])) == (
            pytest.approx(county.shape.Boundary().Length()))


def test_the_first_feature_lies_left_and_corners_are_points(overlace, make_layer):
    make_layer("a.gpkg", [(box(n, n // 2, n + 1, n // 2 + 1), {"n": n}) for n in range(3)])
    rows = overlace.result("borders", "--inner-only", "--corners", "--method-prefix", "right_", "a.gpkg")
    assert [(row["n"], row["right_n"], parts(row.shape)[0].GetPoints()) for row in rows] == [
        (0, 1, [(1, 0), (1, 1)]), (1, 2, [(2, 1)])]


def test_each_exploded_border_has_its_own_length(overlace, make_layer):
    make_layer("a.gpkg", [box(0, 0, 9, 1), "MULTIPOLYGON (((1 1, 3 1, 3 2, 1 1)), ((5 1, 8 1, 8 2, 5 1)))"])
    rows = overlace.result("borders", "--inner-only", "--measure", "-explodecollections", "a.gpkg")
    assert sorted((row["length"], row.shape.Length()) for row in rows) == [(2, 2), (3, 3)]


def test_split_apportions_and_ignores_a_blade_that_ends_inside(overlace, squares, make_layer):
    make_layer("blades.gpkg", ["LINESTRING (1 -1, 1 5)", "LINESTRING (9 2, 5 2)"])
    rows = overlace.result("split", "--apportion", "pop", "--measure", squares[0], "blades.gpkg")
    assert [(row["id"], row["pop"], row["area"]) for row in rows] == [(1, 40, 4), (1, 120, 12), (2, 32, 16)]
    assert same_points(rows[2].shape, box(4, 0, 8, 4)) and "(100%)" in rows.log


def test_lines_are_split_in_their_order_by_all_kinds(overlace, make_layer):
    make_layer("a.gpkg", ["LINESTRING Z (10 0 0, 0 0 10)"])
    make_layer("b.gpkg", ["POINT (9 0)", box(2, -1, 4, 1), "LINESTRING (7 0, 7 3)", "POINT (5 0.1)"])
    rows = overlace.result("split", "a.gpkg", "b.gpkg")
    assert [parts(row.shape)[0].GetPoints() for row in rows] == [
        [(x, 0, pytest.approx(10 - x)) for x in ends] for ends in itertools.pairwise([10, 9, 7, 4, 2, 0])]


def test_overlapping_features_are_each_split_as_geos_polygonizes(overlace, make_layer):
    given, blades = scatter("polygons", 30, 1), scatter("lines", 60, 2)
    make_layer("a.gpkg", given)
    make_layer("b.gpkg", blades)
    rows = overlace.result("split", "a.gpkg", "b.gpkg")
    assert len(rows) > 50
    for wkt, values in given:
        lines = shape(wkt).Boundary()
        for blade, _ in blades:
            lines = lines.Union(shape(blade))
        faces = [face for face in parts(lines.Polygonize()) if shape(wkt).Contains(face.PointOnSurface())]
        assert sorted(row.shape.GetArea() for row in rows if row["n"] == values["n"]) == pytest.approx(
            sorted(face.GetArea() for face in faces))


def wavy_cells(side):
    """Cells whose wavy borders mostly fit, among islands, overlaps and features without a shape."""
    chance = random.Random(4)

    def bent(x, y):
        return f"{x + 0.11 * math.sin(9 * y + x)} {y + 0.11 * math.sin(8 * x + y)}"

    def cell(x, y, size):
        corners = itertools.pairwise([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
        steps = [(a + (c - a) * t / 8, b + (d - b) * t / 8) for (a, b), (c, d) in corners for t in range(8)]
        return f"POLYGON (({', '.join(bent(x + size * u, y + size * v) for u, v in [*steps, (0, 0)])}))"

    cells = [cell(x, y, chance.choice([1] * 8 + [0.93, 1.04])) for x in range(side) for y in range(side)]
    cells.append(None)
    chance.shuffle(cells)
    return [(wkt, {"n": n}) for n, wkt in enumerate(cells)]


@pytest.mark.parametrize("words", [
    "simplify --distance 0.1", "simplify --distance 3 --keep-outline", "split --apportion n --measure",
    "borders --corners --measure --source-ids"])
def test_the_rows_do_not_depend_on_memory(overlace, make_layer, tmp_path, words):
    inputs = [make_layer("a.gpkg", wavy_cells(14))]
    if words.startswith("split"):
        inputs.append(make_layer("b.gpkg", scatter("lines", 60, 3)))
    whole = overlace.result(*words.split(), *inputs)
    divided = overlace.result(*words.split(), *inputs, "--memory", "300kB", "--report", "report.json")
    assert json.loads((tmp_path / "report.json").read_text())["parts"] > 3
    assert [(dict(row), row.shape and row.shape.ExportToIsoWkb()) for row in divided] == [
        (dict(row), row.shape and row.shape.ExportToIsoWkb()) for row in whole] != []


@pytest.mark.parametrize("words, said", [
    ("simplify areas.gpkg", "--distance"),
    ("simplify --distance 5 areas.gpkg", "needs a unit"),
    ("simplify --distance -5m areas.gpkg", "not negative"),
    ("simplify --distance 5m points.gpkg", "has points"),
    ("borders points.gpkg", "points.gpkg"),
    ("split areas.gpkg points.gpkg", "cannot split the polygons"),
    ("split points.gpkg areas.gpkg", "points.gpkg"),
])
def test_bad_input_gets_one_line(overlace, make_layer, words, said):
    make_layer("areas.gpkg", [box(0, 0, 1, 1)], crs=4326)
    make_layer("points.gpkg", ["POINT (1 0.5)"], crs=4326)
    assert said in overlace.error(*words.split(), "out.gpkg")
