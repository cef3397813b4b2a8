"""summarize through the real program: by hand, and against the sizes that GEOS finds."""
import statistics

import pytest
from osgeo import ogr

from support.maps import box, shape
from support.scatter import KINDS, scatter, size_of

ALL = "sum:pop,mean:pop,min:pop,max:pop,median:pop,stddev:pop,majority:use,distinct:use,list:use"


@pytest.mark.parametrize("dimension, kind", enumerate(KINDS))
def test_sums_go_by_share_and_means_by_size(overlace, make_layer, dimension, kind):
    zones, data = scatter("polygons", 25, 3), scatter(kind, 50, 4)
    rows = overlace.result("summarize", "--stats", "sum:value,mean:value", "--stats", "majority:label",
                           make_layer("zones.gpkg", zones), make_layer("data.gpkg", data))
    assert len(rows) == len(zones)
    assert list(rows.fields)[3:] == ["count", *[[], ["length"], ["area", "percent"]][dimension],
                                     "value_sum", "value_mean", "label_majority"]
    for row in rows:
        met = [(
            size_of(row.shape.Intersection(shape(wkt)), dimension), size_of(shape(wkt), dimension), values)
               for wkt, values in data if row.shape.Intersects(shape(wkt))]
        inside = sum(size for size, _, _ in met)
        assert row["count"] == len(met)
        assert dimension == 0 or row[["length", "area"][dimension - 1]] == pytest.approx(inside)
        assert dimension < 2 or row["percent"] == pytest.approx(100 * inside / row.shape.GetArea())
        assert row["value_sum"] == pytest.approx(sum(it["value"] * size / whole for size, whole, it in met))
        if inside == 0:
            assert (row["value_mean"], row["label_majority"]) == (None, None)
            continue
        assert row["value_mean"] == pytest.approx(sum(it["value"] * size for size, _, it in met) / inside)
        assert row["label_majority"] == max("abc", key=lambda label: sum(
            size for size, _, it in met if it["label"] == label))


@pytest.fixture
def blocks(make_layer):
    """A zone with 6, 1, 1 and 2 units of four blocks and the border of a fifth, and a zone far away."""
    make_layer("zones.gpkg", [box(0, 0, 10, 1), box(50, 0, 51, 1)])
    make_layer("blocks.gpkg", [(box(-6, 0, 6, 1), {"pop": 100, "use": "wood"}),
                               (box(6, 0, 7, 1), {"pop": 10, "use": "farm"}),
                               (box(7, 0, 8, 1), {"pop": 30, "use": "farm"}),
                               (box(8, 0, 10, 1), {"pop": None, "use": None}),
                               (box(10, 0, 11, 1), {"pop": 1000, "use": "town"})])
    return "zones.gpkg", "blocks.gpkg"


def test_every_statistic_and_a_row_for_every_zone(overlace, blocks):
    full, empty = overlace.result("summarize", "--stats", ALL, *blocks)
    assert full == {"count": 5, "area": 10, "percent": 100, "pop_sum": 90, "pop_mean": 80, "pop_min": 10,
                    "pop_max": 100, "pop_median": 100, "use_majority": "wood", "use_distinct": 2,
                    "use_list": "wood,farm,farm",
                    "pop_stddev": pytest.approx(statistics.pstdev([100] * 6 + [10, 30]))}
    assert {name: value for name, value in empty.items() if value is not None} == {
        "count": 0, "area": 0, "percent": 0, "pop_sum": 0, "use_distinct": 0}


def test_whole_takes_features_alike(overlace, blocks):
    rows = overlace.result("summarize", "--whole", "--stats", ALL, *blocks)
    assert [rows[0][name] for name in ("pop_sum", "pop_mean", "pop_median", "pop_max", "use_majority")] == [
        1140, 285, 65, 1000, "farm"]
    assert rows.fields["pop_sum"] == ogr.OFTInteger64
    row = overlace.result("summarize", "--whole", "--relation", "shares-interior",
                          "--stats", "sum:pop", *blocks)[0]
    assert (row["count"], row["pop_sum"]) == (4, 140)


def test_within_a_distance_features_are_taken_whole(overlace, blocks, make_layer):
    rows = overlace.result("summarize", "--distance", 5, "--stats", "sum:pop",
                           make_layer("stations.gpkg", ["POINT (3 5)"]), blocks[1])
    assert rows == [{"count": 2, "pop_sum": 110}] and "taken whole" in rows.log


@pytest.mark.parametrize("words", [[], ["--distance", "1deg"], ["-t_srs", "EPSG:3857", "--geodesic"]])
def test_shares_are_those_on_the_ellipsoid(overlace, make_layer, words):
    make_layer("zones.gpkg", [box(0, 0, 10, 30), box(0, 30, 10, 60)], crs="+proj=longlat +ellps=WGS84")
    make_layer("data.gpkg", [(box(0, 0, 10, 60), {"pop": 1000})], crs="+proj=longlat +ellps=WGS84")
    south, north = overlace.result("summarize", *words, "--stats", "sum:pop", "zones.gpkg", "data.gpkg")
    # The areas of these quadrangles, by the closed formula for a zone of WGS 84.
    areas = [3.5302297218e+12, 2.5980191768e+12]
    assert [south["area"], north["area"]] == pytest.approx(areas, rel=1e-8)
    assert south["percent"] == pytest.approx(100)
    assert south["pop_sum"] == (
        1000 if "--distance" in words else pytest.approx(1000 * areas[0] / sum(areas)))


def test_counties_keep_their_people_in_a_grid_of_zones(overlace, make_layer, sample_maps):
    counties = overlace.result(
        "select", "-input_where", "state = 'Kansas'", *[sample_maps / "counties.shp"] * 2)
    make_layer("data.gpkg", [(row.shape, {"pop": 1000 + row.id}) for row in counties], crs=5070)
    cells = [box(x, y, x + 97_000, y + 97_000) for x in range(-700_000, 300_000, 97_000)
             for y in range(1_400_000, 2_000_000, 97_000)]
    rows = overlace.result(
        "summarize", "--stats", "sum:pop", make_layer("cells.gpkg", cells, crs=5070), "data.gpkg")
    assert sum(row["pop_sum"] for row in rows) == pytest.approx(
        sum(1000 + row.id for row in counties), rel=1e-12)
