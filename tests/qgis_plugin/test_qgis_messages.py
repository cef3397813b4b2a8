"""A QGIS user reads labels, hears every warning, and measures as the project does."""
import re

import pytest
from osgeo import ogr
from qgis.core import QgsCoordinateReferenceSystem, QgsDistanceArea, QgsGeometry, QgsProcessingException
from support.maps import box

FLAG = r"(?<![\w-])--?[a-z][\w-]+"


@pytest.fixture
def polygon_in(make_layer):
    def make(crs, *shapes):
        return make_layer(f"in_{crs}.gpkg", list(shapes), crs=crs, geometry_type=ogr.wkbPolygon)

    return make


def test_no_label_or_help_names_a_flag(provider):
    for algorithm in provider.algorithms():
        texts = [re.sub("<img .*?>", "", algorithm.shortHelpString()), algorithm.shortDescription()]
        texts += [text for it in algorithm.parameterDefinitions() for text in (it.description(), it.help())]
        assert re.findall(FLAG, " ".join(texts)) == [], algorithm.name()


def test_an_error_names_labels(run, plots, zone):
    with pytest.raises(QgsProcessingException, match="“Minimum width”") as error:
        run("union", INPUT=plots, OVERLAY=zone, MIN_WIDTH=1, VERIFY=True)
    assert "“Recompute the result with GEOS" in str(error.value) and not re.search(FLAG, str(error.value))


def test_an_option_without_a_parameter_is_named_by_its_place(run, polygon_in):
    with pytest.raises(QgsProcessingException, match="“Tolerance” has a unit.* in Layer Properties"):
        run("union", INPUT=polygon_in(None, box(0, 0, 1, 1)), TOLERANCE=1, DISTANCE_UNIT=1)


def test_sizes_follow_the_projects_ellipsoid(run, project, polygon_in):
    shape = box(0, 8e6, 1000, 8e6 + 1000)
    layer = polygon_in(3857, shape)
    in_plane = run("union", INPUT=layer, MEASURE=True)
    assert next(in_plane.getFeatures())["area"] == 1e6
    assert any("“Measure on the ellipsoid”" in line for line in in_plane.log.warnings)

    ruler = QgsDistanceArea()
    ruler.setSourceCrs(QgsCoordinateReferenceSystem("EPSG:3857"), project.transformContext())
    ruler.setEllipsoid("EPSG:7030")
    asked = run("union", INPUT=layer, MEASURE=True, GEODESIC=True)
    project.setCrs(ruler.sourceCrs())
    project.setEllipsoid("EPSG:7030")
    for result in (asked, run("union", INPUT=layer, MEASURE=True)):
        area = next(result.getFeatures())["area"]
        assert area == pytest.approx(ruler.measureArea(QgsGeometry.fromWkt(shape)), rel=1e-6)
        assert result.log.warnings == []
    without_crs = run("union", INPUT=polygon_in(None, shape), MEASURE=True)
    assert next(without_crs.getFeatures())["area"] == 1e6


def test_distances_can_have_a_unit(run, polygon_in, plots):
    # The gap is 11 m wide.
    left, right = polygon_in(4326, box(0, 0, 1, 0.1)), polygon_in(4258, box(1.0001, 0, 2, 0.1))
    layers = {"INPUT": left, "OVERLAY": right, "KEEP_LOWER_DIMENSIONS": True}
    counts = [run("intersection", **layers, TOLERANCE=it, DISTANCE_UNIT=1).featureCount() for it in (10, 12)]
    assert counts == [0, 1]
    warnings = run("intersection", **layers, TOLERANCE=0.001).log.warnings
    assert any(re.match("“Tolerance” 0.001 is in degrees.*“Unit of distances", line) for line in warnings)
    with pytest.raises(QgsProcessingException, match="differ in their unit"):
        run("union", INPUT=left, TARGET_CRS="EPSG:32631", TOLERANCE=5)
