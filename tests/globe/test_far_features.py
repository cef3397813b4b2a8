"""What lies far from the result cannot fail, turn inside out or change a size."""
import numpy
import pytest
from support.ground import moved, polygon, world
from support.maps import box, shape

GERMAN_PLOT = box(4321000, 3210000, 4322000, 3211000)  # EPSG:3035, at 10 E, 52 N


@pytest.fixture
def plot(make_layer):
    return make_layer("plot.gpkg", [GERMAN_PLOT], crs=3035)


@pytest.mark.parametrize("tool, count", [("difference", 1), ("identity", 1), ("union", 2), ("clip", 0)])
def test_a_patch_around_the_antipode(overlace, make_layer, plot, tool, count):
    sea = make_layer("sea.gpkg", [(box(-178, -60, -160, -40), {"sea": 1})], crs=4326)
    rows = overlace.result(tool, plot, sea)
    assert len(rows) == count
    assert [row.shape.GetArea() for row in rows if not row.get("sea")] == [1e6] * min(count, 1)


def test_an_ocean_around_the_world(overlace, make_layer):
    ocean = polygon([(-180, -90), (180, -90), (180, 90), (-180, 90)], [(6, 47), (15, 47), (15, 54), (6, 54)])
    plots = [(GERMAN_PLOT, {"name": "land"}), (box(3900000, 3600000, 3901000, 3601000), {"name": "sea"})]
    inputs = make_layer("a.gpkg", plots, crs=3035), make_layer("b.gpkg", [ocean], crs=4326)
    assert overlace.result("difference", *inputs).areas("name") == {"land": 1e6}
    assert overlace.result("clip", *inputs).areas("name") == {"sea": 1e6}


@pytest.mark.parametrize("crs, place", [(25832, (9, 50)), (2193, (172, -43)), (2263, (-74, 41))])
@pytest.mark.parametrize("tool", ["intersection", "identity"])
def test_a_plot_against_the_world(overlace, make_layer, tool, crs, place):
    tiles = world(4326, numpy.random.default_rng(1))
    x, y = moved([place], 4326, crs)[0].round()
    plot = make_layer("a.gpkg", [box(x, y, x + 10, y + 10)], crs=crs)
    rows = overlace.result(tool, plot, tiles.write(make_layer, "tile"), "--verify")
    assert rows.areas("tile") == dict.fromkeys(numpy.flatnonzero(tiles.covers([place])), 100)


def test_the_queries_against_the_world(overlace, make_layer):
    halves = [(box(-180, -90, 0, 90), {"half": "west"}), (box(0, -90, 180, 90), {"half": "east"})]
    earth = make_layer("earth.gpkg", halves, crs=4326)
    well = make_layer("well.gpkg", ["POINT (500000 5540000)"], crs=25832)
    assert [row["half"] for row in overlace.result("locate", well, earth)] == ["east"]
    plot = make_layer("plot.gpkg", [(box(4e5, 5e6, 6e5, 6e6), {"id": 1})], crs=25832)
    towns = make_layer("towns.gpkg", ["POINT (9 50)", "POINT (99 0)", "POINT (-171 -50)"], crs=4326)
    assert [row["count"] for row in overlace.result("count", plot, towns)] == [1]
    (row,) = overlace.result("tabulate", plot, earth, "--zone", "id", "--class", "half")
    assert (row["half"], row["percent"]) == ("east", pytest.approx(100))
    meridian = make_layer("meridian.gpkg", ["LINESTRING (9 -90, 9 90)", "LINESTRING (0 0, 180 0)"], crs=4326)
    found = [point for row in overlace.result("crossings", plot, meridian) for point in row.shape.GetPoints()]
    assert sorted(found, key=lambda it: it[1]) == [pytest.approx((5e5, 5e6)), pytest.approx((5e5, 6e6))]


def test_a_share_is_of_the_whole_feature(overlace, make_layer, plot):
    zone = shape(box(-30, 0, 60, 70))
    zones = make_layer("b.gpkg", [(zone, {"people": 1e9})], crs=4326)
    (whole,) = overlace.result("union", zones, "-t_srs", "EPSG:3035")
    (row,) = overlace.result("intersection", plot, zones, "--apportion", "people")
    assert row["people"] == pytest.approx(1e9 * 1e6 / whole.shape.GetArea())


def test_the_cut_does_not_show(overlace, make_layer):
    """The border between two halves of the globe is the same, whether or not they are cut."""
    plot = make_layer("a.gpkg", [box(4e6, 3e6, 4.5e6, 3.5e6)], crs=3035)
    halves = [(box(-100, 0, 100, 52), {"id": 1}), (box(-100, 52, 100, 80), {"id": 2})]
    inputs = plot, make_layer("b.gpkg", halves, crs=4326)
    cut = overlace.result("identity", *inputs).areas("id")
    whole = overlace.result("identity", *inputs, "--gaps").areas("id")
    assert cut == pytest.approx(whole, abs=5e5) and sum(cut.values()) == pytest.approx(25e10, rel=1e-12)
