"""select and join through the real program, against GEOS pair by pair."""
import itertools
import math

import pytest
from osgeo import ogr
from pyproj import Geod, Transformer

from support.maps import box, read_layer, shape
from support.scatter import KINDS, scatter, size_of

WGS84 = Geod(ellps="WGS84")
RELATIONS = {
    "intersects": ogr.Geometry.Intersects,
    "contains": ogr.Geometry.Contains,
    "within": ogr.Geometry.Within,
    "covers": lambda a, b: b.Difference(a).IsEmpty(),
    "covered-by": lambda a, b: a.Difference(b).IsEmpty(),
    "touches": ogr.Geometry.Touches,
    "crosses": ogr.Geometry.Crosses,
    "overlaps": ogr.Geometry.Overlaps,
    "equals": lambda a, b: a.Within(b) and b.Within(a),
    "shares-interior": lambda a, b: a.Intersects(b) and not a.Touches(b),
}


def pairs_in(rows):
    return [(row["n"], row["n_2"]) for row in rows]


def pairs_where(first, second, holds):
    others = [shape(wkt) for wkt, _ in second]
    return [(i, j) for i, (wkt, _) in enumerate(first) for a in [shape(wkt)]
            for j, b in enumerate(others) if holds(a, b)]


@pytest.fixture
def mixed(make_layer):
    """Two layers that each have all kinds, and some features in common."""
    layers = [[row for kind in KINDS for row in scatter(kind, 20, f"{seed}{kind}")] for seed in "ab"]
    layers[1] += layers[0][::7]
    layers = [[(wkt, {**values, "n": n}) for n, (wkt, values) in enumerate(rows)] for rows in layers]
    make_layer("a.gpkg", layers[0])
    make_layer("b.gpkg", layers[1])
    return layers


@pytest.mark.parametrize("relation", RELATIONS)
def test_each_relation_is_that_of_geos_for_all_kinds(overlace, mixed, relation):
    expected = pairs_where(*mixed, lambda a, b: a.Intersects(b) and RELATIONS[relation](a, b))
    assert len(expected) > 5
    rows = overlace.result("join", "--relation", relation, "--matched-only", "a.gpkg", "b.gpkg")
    assert pairs_in(rows) == expected


def test_select_keeps_each_feature_once_and_invert_keeps_the_rest(overlace, mixed):
    touching = sorted({i for i, _ in pairs_where(*mixed, ogr.Geometry.Touches)})
    words = ["select", "--relation", "touches", "a.gpkg", "b.gpkg"]
    kept, rest = overlace.result(*words), overlace.result(*words, "--invert", "-preserve_fid")
    assert [row["n"] for row in kept] == touching
    assert [row["n"] for row in rest] == [n for n in range(60) if n not in touching] != []
    assert [row.id for row in rest] == [row["n"] + 1 for row in rest]
    assert list(kept.fields) == ["n", "value", "label"]


def test_shapes_come_back_bit_for_bit(overlace, make_layer):
    wkts = ["POLYGON Z ((0.1 0.1 1, 0.1 4.3 2, 0.1 4.3 2, 4.7 0.3 3, 4.7 4.1 4, 0.1 0.1 1))", None,
            "POLYGON Z ((3 3 0, 2 3 0, 2 1e-300 0, 3 3 0))"]
    given = read_layer(make_layer("a.gpkg", wkts, geometry_type=ogr.wkbPolygon25D))
    make_layer("b.gpkg", [(box(2.5, 2, 9, 9), {"zone": 1})])
    for tool in "join", "summarize":
        rows = overlace.result(tool, "a.gpkg", "b.gpkg")
        assert rows.geometry_type == ogr.wkbPolygon25D
        assert [row.shape and row.shape.ExportToIsoWkb() for row in rows] == [
            row.shape and row.shape.ExportToIsoWkb() for row in given]


def test_a_feature_without_a_match_has_nulls(overlace, squares):
    rows = overlace.result("join", "--min-share", 0.2, "--source-ids", "--method-prefix", "b_", *squares)
    assert [(row["id"], row["b_zone"], row["source_id_2"]) for row in rows] == [(1, None, None), (2, 7, 1)]
    assert "features without a match: 1" in rows.log


def test_first_largest_share_and_centre(overlace, make_layer):
    first, second = scatter("polygons", 40, 1), scatter("polygons", 40, 2)
    words = ["join", "--matched-only", make_layer("a.gpkg", first), make_layer("b.gpkg", second)]
    meeting = pairs_where(first, second, ogr.Geometry.Intersects)
    groups = [list(group) for _, group in itertools.groupby(meeting, lambda pair: pair[0])]
    assert pairs_in(overlace.result(*words, "--match", "first")) == [group[0] for group in groups]

    def shared(pair):
        common = shape(first[pair[0]][0]).Intersection(shape(second[pair[1]][0]))
        return round(size_of(common, 2), 9)

    largest = [max(group, key=shared) for group in groups]
    assert pairs_in(overlace.result(*words, "--match", "largest")) == largest != [
        group[0] for group in groups]
    halves = [pair for pair in meeting if shared(pair) >= shape(first[pair[0]][0]).GetArea() / 2]
    assert pairs_in(overlace.result(*words, "--min-share", 0.5)) == halves
    # A third is no double, so only the centres of rectangles can be told from a border.
    centres = pairs_where(first, second, lambda a, b: a.Centroid().Intersects(b))
    rectangles = {n for n, (wkt, _) in enumerate(first) if wkt.count(",") == 4}
    found = pairs_in(overlace.result(*words, "--relation", "centre-in"))
    assert [it for it in found if it[0] in rectangles] == [it for it in centres if it[0] in rectangles]


def test_distances_are_true_ones_and_ties_go_to_the_first(overlace, mixed):
    first, second = mixed
    ranked = [sorted((round(shape(a).Distance(shape(b)), 11), j) for j, (b, _) in enumerate(second))
              for a, _ in first]
    words = ["join", "--matched-only", "a.gpkg", "b.gpkg"]
    assert pairs_in(overlace.result(*words, "--distance", "0.002km")) == sorted(
        (i, j) for i, near in enumerate(ranked) for distance, j in near if distance <= 2)
    rows = overlace.result(*words, "--nearest", 9)
    assert pairs_in(rows) == [(i, j) for i, near in enumerate(ranked) for _, j in near[:9]]
    assert [row["distance"] for row in rows] == pytest.approx([it for near in ranked for it, _ in near[:9]])
    assert pairs_in(overlace.result(*words, "--nearest", 9, "--ties", "--distance", 1)) == [
        (i, j) for i, near in enumerate(ranked) for distance, j in near if distance <= min(near[8][0], 1)]


def test_in_degrees_distances_are_on_the_ellipsoid(overlace, make_layer):
    places = [(179.9, 60), (10, 89.9), (20, 70)]
    # At 70 degrees north, 0.4 degrees to the east is nearer than 0.2 to the north.
    others = [(-179.9, 60), (-170, 89.9), (20.4, 70), (179.5, 60), (10, 89.5), (20, 70.2)]
    for name, points in ("a.gpkg", places), ("b.gpkg", others):
        make_layer(name, [(f"POINT ({x} {y})", {"n": n}) for n, (x, y) in enumerate(points)], crs=4326)
    rows = overlace.result("join", "--nearest", 1, "a.gpkg", "b.gpkg")
    assert pairs_in(rows) == [(0, 0), (1, 1), (2, 2)]
    assert [row["distance"] for row in rows] == pytest.approx(
        [WGS84.inv(*p, *q)[2] for p, q in zip(places, others)], abs=1e-6)
    assert [row["n"] for row in overlace.result("select", "--distance", "16km", "a.gpkg", "b.gpkg")] == [0, 2]
    rows = overlace.result("join", "--distance", "0.3deg", "--matched-only", "a.gpkg", "b.gpkg")
    assert pairs_in(rows) == [(2, 5)]


def test_geodesic_measures_a_projected_map_on_the_ellipsoid(overlace, make_layer):
    project = Transformer.from_crs(4326, 3857, always_xy=True).transform
    for name, place in ("a.gpkg", (10, 60)), ("b.gpkg", (10.01, 60)):
        make_layer(name, ["POINT ({} {})".format(*project(*place))], crs=3857)
    words = ["join", "--nearest", 1, "a.gpkg", "b.gpkg"]
    assert overlace.result(*words, "--geodesic")[0]["distance"] == pytest.approx(
        WGS84.inv(10, 60, 10.01, 60)[2])
    planar = overlace.result(*words)
    assert planar[0]["distance"] == pytest.approx(6378137 * math.radians(0.01)) and "--geodesic" in planar.log
    assert len(overlace.result("select", "--distance", "600m", "--geodesic", "a.gpkg", "b.gpkg")) == 1


def test_layers_that_lie_apart_have_their_nearest(overlace, make_layer):
    make_layer("a.gpkg", ["POINT (500000 4000000)"])
    make_layer("b.gpkg", [f"POINT ({500000 + x} 4003000)" for x in range(300)])
    for words in ["join", "--nearest", 1], ["join", "--distance", 3000]:
        rows = overlace.result(*words, "--source-ids", "a.gpkg", "b.gpkg")
        assert [row["source_id_2"] for row in rows] == [1] and "warning" not in rows.log


@pytest.mark.parametrize("crs", [32631, 3857])
def test_of_a_large_layer_just_enough_is_read(overlace, make_layer, crs):
    project = Transformer.from_crs(32631, crs, always_xy=True).transform
    places = [(500_000 + 10_000 * i, 4_000_000 + 10_000 * j) for i in range(20) for j in range(20)]
    make_layer("many.gpkg", ["POINT ({} {})".format(*project(*it)) for it in places], crs=crs)
    make_layer("one.gpkg", ["POINT (500000 3999000)"])
    for radius in 900, 12_000, 150_000, 5_000_000:
        rows = overlace.result("summarize", "--distance", radius, "one.gpkg", "many.gpkg")
        assert rows[0]["count"] == sum(math.dist(it, (500_000, 3_999_000)) <= radius for it in places)
    rows = overlace.result("select", "--distance", "2km", "one.gpkg", "many.gpkg")
    assert len(rows) == 1 and "400 features" not in rows.log
    # The centroid lies far from both parts.
    make_layer("two.gpkg", ["MULTIPOINT (500000 4000000, 680000 4180000)"])
    assert overlace.result("select", "--relation", "centre-in", "--distance", 1, "two.gpkg", "many.gpkg")


def test_what_a_projection_cannot_hold_does_not_matter_beyond_the_distance(overlace, make_layer):
    make_layer("world.gpkg", [(box(-180, -90, 180, -70), {"n": 0}), (box(-179.9, -17, -179, -16), {"n": 1})],
               crs=4326)
    place = Transformer.from_crs(4326, 3832, always_xy=True).transform(179.9, -16.5)
    make_layer("a.gpkg", ["POINT ({} {})".format(*place)], crs=3832)
    rows = overlace.result("join", "--nearest", 1, "--distance", "50km", "--geodesic", "a.gpkg", "world.gpkg")
    assert rows == [{"n": 1, "distance": pytest.approx(WGS84.inv(179.9, -16.5, -179.9, -16.5)[2], rel=1e-6)}]


def test_single_shapes_stay_single_in_a_layer_without_a_type(overlace, squares):
    assert overlace.result("select", *squares).geometry_type == ogr.wkbPolygon


@pytest.mark.parametrize("tool", [["select", "--invert"], ["join"], ["join", "--nearest", 2], ["summarize"]])
def test_empty_layers(overlace, squares, make_layer, tool):
    nothing = make_layer("none.gpkg", [], geometry_type=ogr.wkbPolygon)
    assert len(overlace.result(*tool, squares[0], nothing)) == 2
    assert len(overlace.result(*tool, nothing, squares[0])) == 0


@pytest.mark.parametrize("words, said", [
    ("select --distance 500 degrees.gpkg degrees.gpkg", "needs a unit"),
    ("join --nearest 1 --distance 1deg degrees.gpkg degrees.gpkg", "on the ellipsoid"),
    ("select --distance -1 points.gpkg lines.gpkg", "--distance"),
    ("select --relation contains points.gpkg polygons.gpkg", "contains can never hold"),
    ("join --relation covered-by polygons.gpkg lines.gpkg", "of the first to the second"),
    ("join --relation crosses polygons.gpkg polygons.gpkg", "can never hold"),
    ("join --relation crosses degrees.gpkg polygons.gpkg -a_srs EPSG:4326", "can never hold"),
    ("select --relation touches points.gpkg points.gpkg", "can never hold"),
    ("select --relation overlaps lines.gpkg polygons.gpkg",
     "lines.gpkg has lines and polygons.gpkg has polygons"),
    ("select --relation equals lines.gpkg points.gpkg", "can never hold"),
    ("select --relation near lines.gpkg points.gpkg", "shares-interior"),
    ("select --relation within --distance 1 lines.gpkg polygons.gpkg", "widens only"),
    ("select --min-share 50 lines.gpkg polygons.gpkg", "from 0 to 1"),
    ("select --min-share 0.5 polygons.gpkg lines.gpkg", "can never be reached"),
    ("join --nearest 0 points.gpkg lines.gpkg", "1 or more"),
    ("join --nearest 1 --match largest points.gpkg lines.gpkg", "--match"),
    ("join --ties points.gpkg lines.gpkg", "needs --nearest"),
    ("join -preserve_fid points.gpkg lines.gpkg", "one row for each feature"),
    ("summarize --stats mean:label polygons.gpkg points.gpkg", "mean needs numbers, but the field 'label'"),
    ("summarize --stats mode:label polygons.gpkg points.gpkg", "majority"),
    ("summarize --stats value polygons.gpkg points.gpkg", "sum:value"),
    ("summarize --stats sum:people polygons.gpkg points.gpkg", "people"),
])
def test_bad_input_gets_one_clear_line(overlace, make_layer, words, said):
    for kind in KINDS:
        make_layer(f"{kind}.gpkg", scatter(kind, 5, 1))
    make_layer("degrees.gpkg", ["POINT (1 2)"], crs=4326)
    assert said in overlace.error(*words.split(), "out.gpkg")
