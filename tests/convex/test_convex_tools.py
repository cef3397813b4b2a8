"""The tools hull, guards and kernel, through the command line, with GEOS as the judge."""
import itertools
import random
from xml.etree import ElementTree

import pytest
from osgeo import ogr

from support.maps import box, parts, read_layer, same_points, shape

ELL = "POLYGON ((0 0, 6 0, 6 2, 2 2, 2 6, 0 6, 0 0))"
HORSESHOE = "POLYGON ((0 0, 6 0, 6 6, 4 6, 4 2, 2 2, 2 6, 0 6, 0 0))"
COURTYARD = "POLYGON ((0 0, 6 0, 6 6, 0 6, 0 0), (2 2, 2 4, 4 4, 4 2, 2 2))"
BOW_TIE = "POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))"
ISLANDS = "MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0)), ((5 5, 6 5, 5 6, 5 5)))"


def named(**shapes):
    return [(geometry, {"name": name}) for name, geometry in shapes.items()]


def vertices(geometry):
    """Those of all rings, each once."""
    return [point for polygon in parts(shape(geometry)) for ring in polygon for point in ring.GetPoints()[1:]]


def sees(polygon, a, b):
    return a == b or shape("LINESTRING ({!r} {!r}, {!r} {!r})".format(*a, *b)).Difference(polygon).IsEmpty()


def test_one_hull_holds_features_of_every_kind(overlace, make_layer):
    layer = make_layer("a.gpkg", named(a="POINT (9 0)", b="LINESTRING (0 9, 1 1)", c=box(0, 0, 2, 2)))
    hulls = overlace.result("hull", layer)
    assert hulls.fields == {} and hulls.geometry_type == ogr.wkbMultiPolygon
    assert hulls.crs.GetAuthorityCode(None) == "32631"
    assert [vertices(row.shape) for row in hulls] == [[(9, 0), (0, 9), (0, 0)]]


def test_hulls_by_group_may_be_lines_and_points_and_null_is_a_group(overlace, make_layer):
    places = {"fox": ["0 0", "4 0", "0 3", "1 1"], "owl": ["1 1", "3 3", "2 2"], None: ["7 7", "7 7"]}
    rows = [(f"POINT ({xy})", {"species": key, "seen": 1}) for key, group in places.items() for xy in group]
    hulls = overlace.result("hull", "--by", "species", make_layer("a.gpkg", rows))
    assert list(hulls.fields) == ["species"] and len(hulls) == 3
    expected = {"fox": "POLYGON ((0 0, 4 0, 0 3, 0 0))", "owl": "LINESTRING (1 1, 3 3)", None: "POINT (7 7)"}
    assert all(same_points(row.shape, expected[row["species"]]) for row in hulls)


def test_a_shapefile_keeps_the_row_of_a_hull_without_area_and_warns(overlace, make_layer, tmp_path):
    layer = make_layer("a.gpkg", named(dot="POINT (9 9)", ell=ELL))
    assert "1 of the rows" in overlace("hull", "--each", layer, "out.shp", "-q").stderr
    hulls = read_layer(tmp_path / "out.shp").by("name")
    assert hulls["dot"].shape is None and hulls["ell"].shape.GetArea() == 28


def test_hull_of_each_state_is_that_of_geos(overlace, sample_maps):
    states = read_layer(sample_maps / "states.gpkg").by("name")
    hulls = overlace.result("hull", "--each", sample_maps / "states.gpkg").by("name")
    assert hulls.keys() == states.keys()
    assert all(same_points(hulls[name].shape, state.shape.ConvexHull()) for name, state in states.items())


def test_hull_cases_of_the_corpus(overlace, make_layer, corpus):
    cases = ElementTree.parse(corpus / "xml/TestConvexHull.xml").findall("case")
    texts = [" ".join(case.findtext("a").split()).replace("LINEARRING", "LINESTRING") for case in cases]
    layer = make_layer("a.gpkg", [(text, {"case": i}) for i, text in enumerate(texts)])
    hulls = overlace.result("hull", "--by", "case", layer).by("case")
    assert len(hulls) == len(cases) > 0
    for i, case in enumerate(cases):
        expected = shape(" ".join(case.findtext("test/op").split()))
        assert same_points(hulls[i].shape, expected), case.findtext("desc")


def test_hull_in_space_merges_coplanar_facets_and_takes_flat_groups(overlace, make_layer):
    lattice = ", ".join(f"{x} {y} {z}" for x in range(3) for y in range(3) for z in range(3))
    clouds = dict(cube=lattice, wall="0 0 0, 2 0 0, 2 0 2, 1 0 1", pole="1 1 5, 1 1 0, 1 1 3", dot="1 2 3")
    layer = make_layer("a.gpkg", named(**{name: f"MULTIPOINT Z ({xyz})" for name, xyz in clouds.items()}))
    hulls = overlace.result("hull", "--3d", "--by", "name", layer).by("name")
    facets = [vertices(facet) for facet in parts(hulls["cube"].shape)]
    assert sorted(map(len, facets)) == [4] * 6
    assert set(itertools.chain(*facets)) == set(itertools.product((0, 2), repeat=3))
    assert sorted(vertices(hulls["wall"].shape)) == [(0, 0, 0), (2, 0, 0), (2, 0, 2)]
    assert [part.GetPoints() for part in parts(hulls["pole"].shape)] == [[(1, 1, 0), (1, 1, 5)]]
    assert [part.GetPoints() for part in parts(hulls["dot"].shape)] == [[(1, 2, 3)]]


def test_hull_refuses_what_it_cannot_do(overlace, make_layer):
    flat = make_layer("a.gpkg", named(a=ELL))
    assert "no Z" in overlace.error("hull", "--3d", flat, "out.gpkg", status=1)
    assert "GeoPackage" in overlace.error("hull", "--3d", flat, "out.shp")
    assert "name" in overlace.error("hull", "--by", "kind", flat, "out.gpkg")
    assert "--each" in overlace.error("hull", "--by", "name", "--each", flat, "out.gpkg")


@pytest.mark.parametrize("tool", ["hull", "guards", "kernel"])
def test_nothing_gives_no_rows_and_is_reported(overlace, make_layer, tool):
    assert overlace.result(tool, make_layer("none.gpkg", [], geometry_type=ogr.wkbPolygon)) == []
    result = overlace.result(tool, make_layer("null.gpkg", [None, box(0, 0, 1, 1)]))
    assert len(result) == 1 and "empty" in result.log


@pytest.mark.parametrize("tool", ["guards", "kernel"])
def test_points_are_refused(overlace, make_layer, tool):
    assert "polygons" in overlace.error(tool, make_layer("a.gpkg", ["POINT (0 0)"]), "out.gpkg")


def test_guards_see_all_of_their_room(overlace, make_layer):
    rooms = {"ell": ELL, "horseshoe": HORSESHOE, "courtyard": COURTYARD, "islands": ISLANDS}
    guards = overlace.result("guards", make_layer("a.gpkg", named(**rooms)))
    assert guards.geometry_type == ogr.wkbPoint
    chance = random.Random(1)
    places = [(chance.uniform(0, 6), chance.uniform(0, 6)) for _ in range(200)]
    for name, room in rooms.items():
        room = shape(room)
        posts = [row.shape.GetPoint_2D() for row in guards if row["name"] == name]
        assert set(posts) <= set(vertices(room))
        assert len(posts) <= {"ell": 2, "horseshoe": 2, "courtyard": 3, "islands": 2}[name]
        inside = [place for place in places if room.Contains(shape("POINT ({} {})".format(*place)))]
        assert inside and all(any(sees(room, post, place) for post in posts) for place in inside)


def test_guards_of_real_counties_keep_to_their_bound(overlace, sample_maps):
    counties = read_layer(sample_maps / "counties.shp").by("fips")
    posts = {fips: [] for fips in counties}
    for row in overlace.result("guards", sample_maps / "counties.shp"):
        posts[row["fips"]].append(row.shape.GetPoint_2D())
    for fips, county in counties.items():
        corners, holes = vertices(county.shape), sum(p.GetGeometryCount() - 1 for p in parts(county.shape))
        assert 0 < len(posts[fips]) <= (len(corners) + 2 * holes) // 3
        assert set(posts[fips]) <= set(corners)


def test_kernels_of_every_dimension(overlace, make_layer):
    step = "POLYGON ((0 0, 4 0, 4 1, 6 1, 6 2, 2 2, 2 1, 0 1, 0 0))"
    rooms = named(ell=ELL, step=step, tie=BOW_TIE, horseshoe=HORSESHOE, courtyard=COURTYARD, islands=ISLANDS)
    kernels = overlace.result("kernel", make_layer("a.gpkg", rooms))
    expected = {"ell": box(0, 0, 2, 2), "step": "LINESTRING (2 1, 4 1)", "tie": "POINT (2 2)"}
    assert kernels.by("name").keys() == expected.keys()
    assert all(same_points(row.shape, expected[row["name"]]) for row in kernels)
    assert "3 of 6" in kernels.log and "repaired" in kernels.log


def test_kernels_of_real_counties_are_valid_and_see_every_corner(overlace, sample_maps):
    counties = read_layer(sample_maps / "counties.shp").by("fips")
    kernels = overlace.result("kernel", sample_maps / "counties.shp")
    assert len(kernels) > 1000 and all(row.shape.IsValid() for row in kernels)
    for row in kernels[::20]:
        county, centre = counties[row["fips"]].shape, row.shape.Centroid().GetPoint_2D()
        assert all(sees(county, centre, corner) for corner in vertices(county))
