"""The overlay tools on lines and points, and the tools that are made for them."""
import pytest
from osgeo import ogr
from support.maps import box, parts, read_layer


def paths(row):
    return sorted(part.GetPoints() for part in parts(row.shape))


def test_lines_keep_their_direction_and_are_cut_only_where_rows_change(overlace, squares, make_layer):
    lines = make_layer(
        "lines.gpkg", [("LINESTRING (9 1, 5 1, 1 1)", {"road": 1}), ("LINESTRING (2 0.5, 2 3)", {"road": 2})]
    )
    result = overlace.result("identity", lines, squares[0], "--measure", "--verify")
    assert result.geometry_type == ogr.wkbMultiLineString
    assert {key: paths(row) for key, row in result.by("road", "id", "length").items()} == {
        (1, None, 1): [[(9, 1), (8, 1)]],
        (1, 2, 4): [[(8, 1), (5, 1), (4, 1)]],
        (1, 1, 3): [[(4, 1), (1, 1)]],
        (2, 1, 2.5): [[(2, 0.5), (2, 3)]],
    }


def test_a_loop_stays_whole(overlace, squares, make_layer):
    loop = make_layer("loop.gpkg", ["LINESTRING (1 1, 7 1, 7 3, 1 3, 1 1)"])
    [[points]] = map(paths, overlace.result("clip", loop, squares[0]))
    assert points[0] == points[-1] == (1, 1)


@pytest.mark.parametrize("geometry", ["POINT (4 2)", "LINESTRING (4 1, 4 3)"])
@pytest.mark.parametrize("boundary, owners", [("all", 2), ("one", 1), ("none", 0)])
def test_boundary_decides_who_gets_a_border(overlace, squares, make_layer, geometry, boundary, owners):
    result = overlace.result(
        "intersection", make_layer("on.gpkg", [geometry]), squares[0], "--boundary", boundary
    )
    assert len(result) == owners


def test_lower_dimensions_are_kept_on_request(overlace, squares, make_layer):
    touching = make_layer("touching.gpkg", [(box(8, 4, 9, 5), {"zone": 1}), (box(0, 4, 2, 5), {"zone": 2})])
    assert not overlace.result("intersection", squares[0], touching)
    result = overlace.result("intersection", squares[0], touching, "--keep-lower-dimensions", "--verify")
    assert {key: sorted(paths(row)[0]) for key, row in result.by("zone").items()} == {
        1: [(8, 4)],
        2: [(0, 4), (2, 4)],
    }


def test_a_collection_keeps_every_part(overlace, squares, make_layer):
    mixed = make_layer(
        "mixed.gpkg", [f"GEOMETRYCOLLECTION (POINT (1 1), LINESTRING (1 3, 1 9), {box(7, 3, 9, 5)})"]
    )
    [row] = overlace.result("clip", mixed, squares[0], "--measure", "--verify")
    assert (row["area"], row["length"], len(parts(row.shape))) == (1, 1, 3)


def test_z_and_m_are_interpolated_along_the_first_input(overlace, make_layer):
    line = make_layer("line.gpkg", ["LINESTRING ZM (-2 1 10 0, 2 1 30 8)"], geometry_type=ogr.wkbLineStringZM)
    mask = make_layer(
        "mask.gpkg", ["POLYGON Z ((0 0 5, 4 0 5, 4 4 5, 0 4 5, 0 0 5))"], geometry_type=ogr.wkbPolygon25D
    )
    [row] = overlace.result("clip", line, mask)
    assert row.shape.ExportToIsoWkt() == "MULTILINESTRING ZM ((0 1 20 4,2 1 30 8))"
    assert (
        overlace.result("clip", make_layer("flat.gpkg", [box(1, 1, 5, 5)]), mask).geometry_type
        == ogr.wkbMultiPolygon
    )


@pytest.mark.parametrize("parts_flags", [[], ["--memory", "1KB"]])
def test_stacked_features_keep_their_own_direction_z_and_m(overlace, make_layer, parts_flags):
    shapes = [
        "LINESTRING ZM (0 0 1 0,4 0 1 4,4 4 1 8)",
        "LINESTRING ZM (4 4 7 0,4 0 7 4,0 0 7 8)",
        "LINESTRING ZM (0 0 9 10,4 0 9 14,4 4 9 18)",
        "LINESTRING ZM (0 6 3 0,4 6 3 4,0 6 3 8)",
        "LINESTRING ZM (0 6 5 0,4 6 5 4)",
        "POINT ZM (9 9 1 5)",
        "POINT ZM (9 9 2 6)",
    ]
    layer = make_layer("decks.gpkg", [(wkt, {"n": n}) for n, wkt in enumerate(shapes)])
    rows = overlace.result("union", layer, *parts_flags)
    found = sorted((row["n"], part.ExportToIsoWkt()) for row in rows for part in parts(row.shape))
    assert found == list(enumerate(shapes))


@pytest.fixture
def star(make_layer):
    lines = [
        "LINESTRING (0 0, 2 2)",
        "LINESTRING (0 2, 2 0)",
        "LINESTRING (1 0, 1 2)",
        "LINESTRING (4 0, 6 2, 6 0, 4 2)",
    ]
    return make_layer("star.gpkg", [(line, {"n": n}) for n, line in enumerate(lines, 1)])


def places(result, *fields):
    return {key: row.shape.GetPoint_2D() for key, row in result.by(*fields).items()}


def test_crossings_of_one_layer(overlace, star):
    result = overlace.result("crossings", star, "--verify")
    assert result.geometry_type == ogr.wkbPoint
    assert places(result, "count", "ids") == {(3, "1,2,3"): (1, 1), (1, "4"): (5, 1)}
    pairs = overlace.result("crossings", star, "--overlaps", "pairs")
    assert places(pairs, "n", "n_2") == {(1, 2): (1, 1), (1, 3): (1, 1), (2, 3): (1, 1), (4, 4): (5, 1)}


def test_crossings_of_two_layers(overlace, star, make_layer):
    river = make_layer("river.gpkg", [("LINESTRING (0 0.5, 1.25 0.5)", {"river": "Ems"})])
    result = overlace.result("crossings", star, river, "--verify")
    assert places(result, "n", "river") == {(1, "Ems"): (0.5, 0.5), (3, "Ems"): (1, 0.5)}


def test_polygonize_nodes_lines_and_ignores_loose_ends(overlace, star, make_layer):
    floor = make_layer("floor.gpkg", ["LINESTRING (-1 0, 3 0)"])
    result = overlace.result("polygonize", star, floor, "--measure", "--verify")
    assert result.geometry_type == ogr.wkbPolygon
    assert sorted(row["area"] for row in result) == [0.5, 0.5, 1]


@pytest.mark.parametrize(
    "shapes, measure, table",
    [
        ([box(0, 0, 2, 2), box(1, 0, 6, 2)], "area", {1: (8, 50), 2: (4, 25)}),
        (["LINESTRING (0 1, 3 1)", "LINESTRING (2 1, 10 1)"], "length", {1: (4, 40), 2: (4, 40)}),
        (["POINT (1 1)", "POINT (1 1)", "POINT (5 1)", "POINT (9 9)"], "count", {1: (2, 50), 2: (1, 25)}),
    ],
)
def test_tabulate(overlace, squares, make_layer, tmp_path, shapes, measure, table):
    classes = make_layer("classes.gpkg", [(each, {"use": "farm"}) for each in shapes])
    overlace("tabulate", "--zone", "id", "--class", "use", squares[0], classes, "table.gpkg", "--verify")
    result = read_layer(tmp_path / "table.gpkg")
    assert result.geometry_type == ogr.wkbNone
    assert result == [
        {"id": zone, "use": "farm", measure: size, "percent": percent}
        for zone, (size, percent) in table.items()
    ]


@pytest.mark.parametrize("tool", ["identity", "union", "symdifference", "update"])
def test_a_warning_says_what_does_not_cut(overlace, squares, make_layer, tool):
    road, stop = make_layer("road.gpkg", ["LINESTRING (2 -1, 2 9)"]), make_layer("stop.gpkg", ["POINT (2 2)"])
    assert "do not cut the polygons of" in overlace.result(tool, squares[0], road).log
    assert "do not cut the lines of" in overlace.result(tool, road, stop).log
    assert ("do not cut" in overlace.result(tool, road, squares[0]).log) == (tool != "identity")
    assert "do not cut" not in overlace.result(tool, *squares).log


@pytest.mark.parametrize(
    "drawn, joined",
    [
        (["0 0 1, 1 0 2", "3 0 4, 2 0 3, 1 0 2"], [[(0, 0, 1), (1, 0, 2), (2, 0, 3), (3, 0, 4)]]),
        (["1 0 0, 0 0 0", "1 0 0, 2 0 0"], [[(2, 0, 0), (1, 0, 0), (0, 0, 0)]]),
        (["0 0 0, 1 0 0, 1 1 0", "0 0 0, 1 1 0"], [[(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 0, 0)]]),
        (["0 0 0, 1 0 0", "2 0 5, 1 0 5"], [[(0, 0, 0), (1, 0, 0)], [(2, 0, 5), (1, 0, 5)]]),
        ([f"0 {y} 0, 1 0 0" for y in range(3)], [[(0, y, 0), (1, 0, 0)] for y in range(3)]),
    ],
    ids=["head to head", "tail to tail", "loop", "two levels", "junction"],
)
def test_undirected_lines_are_joined_where_two_ends_meet(overlace, make_layer, drawn, joined):
    layer = make_layer("lines.gpkg", [f"LINESTRING Z ({line})" for line in drawn])
    (row,) = overlace.result("dissolve", "--undirected", layer)
    assert paths(row) == joined
    measured = overlace.result("dissolve", "--undirected", "--measure", "-explodecollections", layer)
    assert len(measured) == len(joined)
