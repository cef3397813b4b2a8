"""overlace:buffer gives what native:buffer gives, and has more."""
import math

import pytest
from osgeo import ogr
from qgis.core import QgsProperty
from support.maps import box
from support.qgis_layers import areas, memory_layer

SHAPES = {
    "Point": ["POINT (0 0)", "POINT (15 0)"],
    "LineString": ["LINESTRING (0 0, 50 0, 50 50)", "LINESTRING (0 20, 90 20)"],
    "Polygon": [box(0, 0, 40, 40), "POLYGON ((50 0, 99 0, 99 30, 80 30, 80 60, 50 60, 50 0))"],
}


def layer_of(kind):
    rows = [(shape, 7 + 2 * i, 3.0 + i) for i, shape in enumerate(SHAPES[kind])]
    return memory_layer(["fid:long", "width:double"], rows, kind=kind)


def assert_same_buffers(ours, native):
    assert (ours.fields().names(), ours.wkbType()) == (native.fields().names(), native.wkbType())
    assert 0 < ours.featureCount() == native.featureCount()
    for row, other in zip(ours.getFeatures(), native.getFeatures()):
        assert row.attributes() == other.attributes()
        assert row.geometry().symDifference(other.geometry()).area() < 1e-6 * other.geometry().area()


@pytest.mark.parametrize(
    "kind, more",
    [
        ("Point", {}),
        ("Point", {"DISSOLVE": True, "SEGMENTS": 12}),
        ("LineString", {"DISTANCE": 3, "END_CAP_STYLE": 1, "JOIN_STYLE": 2}),
        ("LineString", {"END_CAP_STYLE": 2, "JOIN_STYLE": 1, "MITER_LIMIT": 3}),
        ("LineString", {"DISTANCE": QgsProperty.fromField("width")}),
        ("Polygon", {"DISTANCE": -4}),
        ("Polygon", {"DISTANCE": QgsProperty.fromExpression("width * 2"), "DISSOLVE": True}),
    ],
    ids=str,
)
def test_same_as_native(run, kind, more):
    assert_same_buffers(*(run(f"{it}:buffer", INPUT=layer_of(kind), **more) for it in ("overlace", "native")))


def test_a_geopackage_gets_the_same_ids(run, tmp_path):
    makers = ("overlace", "native")
    assert_same_buffers(
        *(run(f"{it}:buffer", INPUT=layer_of("Point"), OUTPUT=tmp_path / f"{it}.gpkg") for it in makers)
    )


def test_a_layer_in_degrees(run, make_layer):
    town = make_layer("town.gpkg", ["POINT (10 60)"], crs=4326, geometry_type=ogr.wkbPoint)
    assert_same_buffers(*(run(f"{it}:buffer", INPUT=town, DISTANCE=0.5) for it in ("overlace", "native")))
    extent = run("buffer", INPUT=town, DISTANCE=1, DISTANCE_UNIT=2, SEGMENTS=16).extent()
    assert (extent.width(), extent.height()) == pytest.approx((2 / 55.8, 2 / 111.412), rel=0.01)


def test_bands_and_a_distance_from_a_field(run):
    def disc(radius):
        return pytest.approx(10 * math.sin(math.pi / 10) * radius**2)

    points = layer_of("Point")
    assert areas(run("buffer", INPUT=points, DISTANCE_FIELD="width"), "width") == {3: disc(3), 4: disc(4)}
    bands = areas(run("buffer", INPUT=points, DISTANCE=3, FURTHER_DISTANCES="5"), "width", "distance")
    assert bands == {(3, 3): disc(3), (3, 5): disc(4), (4, 3): disc(3), (4, 5): disc(4)}


def test_a_unit_holds_for_each_features_own_distance(run, make_layer):
    rows = [("POINT (10 60)", {"km": 2})]
    town = make_layer("town.gpkg", rows, crs=4326, geometry_type=ogr.wkbPoint)
    for given in ({"DISTANCE_FIELD": "km"}, {"DISTANCE": QgsProperty.fromField("km")}):
        result = run("buffer", INPUT=town, DISTANCE_UNIT=2, **given)
        assert result.extent().height() == pytest.approx(4 / 111.412, rel=0.01)
        assert result.fields().names() == ["fid", "km"]


def test_a_feature_that_shrinks_to_nothing_keeps_its_row(run):
    makers = ("overlace", "native")
    ours, native = (run(f"{it}:buffer", INPUT=layer_of("Polygon"), DISTANCE=-50) for it in makers)
    for layer in (ours, native):
        assert [(it["fid"], it.geometry().isEmpty()) for it in layer.getFeatures()] == [(7, True), (9, True)]
    assert any("nothing is left" in line for line in ours.log.warnings)
