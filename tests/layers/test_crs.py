"""Coordinate reference systems, and coordinates that make no sense."""
import pytest
from osgeo import gdal
from support.maps import box, shape

BRUSSELS = box(4.3, 50.8, 4.4, 50.9)


def test_compared_by_meaning(overlace, make_layer):
    square = box(500000.1, 5600000.1, 500100.7, 5600100.7)
    spelled = make_layer("b.gpkg", [square], crs="+proj=tmerc +lon_0=3 +k=0.9996 +x_0=500000 +datum=WGS84")
    (row,) = overlace.result("union", make_layer("a.gpkg", [square]), spelled)
    assert row.shape.GetEnvelope() == shape(square).GetEnvelope()


def test_axis_order(overlace, make_layer, tmp_path):
    """EPSG:4326 and EPSG:3035 both put north first, and GML stores it so."""
    gdal.VectorTranslate(str(tmp_path / "a.gml"), str(make_layer("a.gpkg", [BRUSSELS], crs=4326)))
    other = make_layer("b.geojson", [BRUSSELS], crs="OGC:CRS84")
    (row,) = overlace.result("union", "a.gml", other, "-t_srs", "EPSG:3035")
    assert row.shape.Centroid().GetPoint_2D() == pytest.approx((3923300, 3097200), abs=1000)


def test_the_second_layer_and_the_box_follow_the_first(overlace, make_layer):
    first = make_layer("a.gpkg", [box(0, 5e6, 1e6, 6e6)])
    second = make_layer("b.gpkg", [(BRUSSELS, {"id": 1}), (box(2, 48, 3, 49), {"id": 2})], crs=4326)
    rows = overlace.result("intersection", first, second, "-spat", 59e4, 562e4, 60e4, 564e4)
    assert rows.areas("id") == pytest.approx({1: 78.3e6}, rel=0.01)


def test_a_missing_crs(overlace, make_layer):
    path = make_layer("a.gpkg", [BRUSSELS], crs=None)
    assert "has no CRS" in overlace.result("union", path).log
    assert "-a_srs" in overlace.error("union", path, "-t_srs", "EPSG:3857", "out.gpkg", status=1)
    rows = overlace.result("union", path, "-a_srs", "EPSG:4326", "-t_srs", "EPSG:3857")
    assert rows[0].shape.GetEnvelope()[0] == pytest.approx(478673.8) and "warning" not in rows.log


def test_an_unknown_crs(overlace, make_layer):
    assert "EPSG:1" in overlace.error(
        "union", make_layer("a.gpkg", [BRUSSELS]), "-t_srs", "EPSG:1", "out.gpkg"
    )


def test_extents_that_do_not_meet(overlace, make_layer):
    layers = make_layer("a.gpkg", [BRUSSELS]), make_layer("b.gpkg", [box(50, 4, 51, 5)])
    assert "do not meet" in overlace.result("union", *layers).log


def test_a_failed_transformation(overlace, make_layer):
    path = make_layer("a.gpkg", [BRUSSELS, box(4, 89, 5, 95)], crs=4326)
    assert "feature 2: cannot reproject" in overlace.error(
        "union", path, "-t_srs", "EPSG:3857", "o.gpkg", status=1
    )
    assert len(overlace.result("union", path, "-t_srs", "EPSG:3857", "-skipfailures")) == 1
    site = make_layer("b.gpkg", [BRUSSELS], crs='LOCAL_CS["site",UNIT["metre",1]]')
    assert "cannot reproject" in overlace.error("union", path, site, "out.gpkg", status=1)


def test_the_antimeridian(overlace, make_layer):
    path = make_layer("a.gpkg", [box(-180, -90, 180, -80), box(179, -17, -179, -16), BRUSSELS], crs=4326)
    assert "a.gpkg, feature 2: an edge jumps the antimeridian" in overlace.result("union", path).log
    pacific = make_layer("b.gpkg", [box(179, -17, 181, -16)], crs=4326)
    assert "warning" not in overlace.result("union", pacific).log
    rows = overlace.result("union", pacific, "-t_srs", "EPSG:3857")
    assert "warning" not in rows.log and rows[0].shape.GetGeometryCount() == 2


def test_metres_declared_as_degrees(overlace, make_layer):
    assert (
        "not on the globe"
        in overlace.result("union", make_layer("a.gpkg", [box(0, 0, 9e5, 9e5)], crs=4326)).log
    )


@pytest.mark.parametrize("layers", [1, 2])
def test_shared_borders_stay_shared(overlace, make_layer, layers):
    """Three shapes meet the middle of a long parallel, which the projection bends."""
    north, south = [box(0, 50, 9, 55)], [box(0, 45, 2, 50), box(2, 45, 7.3, 50), box(7.3, 45, 9, 50)]
    groups = [north + south] if layers == 1 else [north, south]
    paths = [make_layer(f"{i}.gpkg", shapes, crs=4326) for i, shapes in enumerate(groups)]
    assert len(overlace.result("union", *paths, "--gaps", "-t_srs", "EPSG:3035")) == 4


def test_shared_borders_stay_shared_in_a_divided_job(overlace, make_layer):
    """Bricks, with so many vertices that those on others' edges are looked for cell by cell."""
    bricks = [box(x + y % 2 / 2, y, x + y % 2 / 2 + 1, y + 1) for x in range(12) for y in range(40, 46)]
    zigzag = ", ".join(f"{i / 6000} {38 + i % 2 / 1000}" for i in range(70_000))
    path = make_layer("a.gpkg", [*bricks, f"POLYGON (({zigzag}, 6 37, 0 38))"], crs=4326)
    rows = overlace.result("union", path, "--gaps", "-t_srs", "EPSG:3035", "--memory", "2M")
    assert len(rows) == len(bricks) + 1 and " parts" in rows.log


class TestWildCoordinates:
    @pytest.fixture
    def with_wild(self, make_layer):
        plots = [box(5e5 + 2 * i, 5e6, 5e5 + 2 * i + 1, 5e6 + 1) for i in range(3)]
        return lambda wild: make_layer(
            "a.gpkg", [*plots, f"POLYGON ((5e5 4e6, 6e5 4e6, 6e5 {wild}, 5e5 4e6))"]
        )

    def test_no_data_is_an_error(self, overlace, with_wild):
        path = with_wild(-1e38)
        message = overlace.error("union", path, "out.gpkg", status=1)
        assert "feature 4" in message and "1e+38" in message and "--keep-wild-coordinates" in message
        assert [row.shape.GetArea() for row in overlace.result("union", path, "-skipfailures")] == [1, 1, 1]
        assert "collapsed" in overlace.result("union", path, "--keep-wild-coordinates").log

    def test_a_milder_one_is_a_warning(self, overlace, with_wild):
        assert "feature 4: a wild coordinate" in overlace.result("union", with_wild(-1e11)).log

    def test_a_wild_mask_for_a_large_layer(self, overlace, make_layer):
        plots = make_layer("a.gpkg", [box(2 * i, 0, 2 * i + 1, 1) for i in range(200)])
        everything = make_layer("b.gpkg", [box(-1e38, -1e38, 1e38, 1e38)])
        assert "b.gpkg, feature 1: a wild" in overlace.error("clip", plots, everything, "out.gpkg", status=1)

    def test_a_map_that_is_large_all_over_is_not_wild(self, overlace, make_layer):
        assert "wild" not in overlace.result("union", make_layer("a.gpkg", [box(0, 0, 1e38, 3e37)])).log
