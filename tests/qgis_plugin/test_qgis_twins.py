"""A script that changes only native: to overlace: gets the same rows and fields."""
import math
from collections import Counter

import pytest
from osgeo import gdal
from qgis.core import QgsApplication, QgsWkbTypes
from support.curves import arc, surface
from support.maps import box
from support.qgis_layers import memory_layer, open_layer, values

CASES = {
    "union": {"OVERLAY": "states"},
    "intersection": {
        "OVERLAY": "states",
        "INPUT_FIELDS": ["county", "fips"],
        "OVERLAY_FIELDS": ["name", "fid"],
        "OVERLAY_FIELDS_PREFIX": "s_",
    },
    "difference": {"OVERLAY": "states"},
    "symmetricaldifference": {"OVERLAY": "states"},
    "clip": {"OVERLAY": "states"},
    "dissolve": {"FIELD": ["state"]},
    "polygonize": {"INPUT": "borders", "KEEP_FIELDS": True},
    "extractbyextent": {"EXTENT": "-1000000,-700000,1500000,1900000", "CLIP": True},
}

# These give a feature several rows, or a row no feature of the first layer.
REPEATING = ("union", "symmetricaldifference")
# These give a GeoPackage the ids of the input.
KEEPING = ("clip", "difference", "extractbyextent")


@pytest.fixture(scope="module")
def maps(sample_maps, tmp_path_factory):
    """The sample maps around the Four Corners, as the native algorithms are slow."""
    folder = tmp_path_factory.mktemp("corners")
    counties, states = str(sample_maps / "counties.shp"), str(sample_maps / "states.gpkg")
    window = (-1_300_000, 1_300_000, -700_000, 1_900_000)
    for name, source, options in [
        ("counties", counties, {"spatFilter": window}),
        ("borders", counties, {"spatFilter": window, "geometryType": "MULTILINESTRING"}),
        ("states", states, {"where": "name IN ('Utah', 'Colorado', 'Kansas')", "dstSRS": "EPSG:5070"}),
    ]:
        gdal.VectorTranslate(
            str(folder / f"{name}.gpkg"), source, **{"geometryType": "MULTIPOLYGON", **options}
        )
    return {path.stem: str(path) for path in folder.glob("*.gpkg")}


def rows_of(layer, fields):
    """By their values: how many there are, and their area."""
    counts, sizes = Counter(), Counter()
    for row in layer.getFeatures():
        counts[values(row, fields)] += 1
        sizes[values(row, fields)] += row.geometry().area()
    return counts, sizes


def assert_same(ours, native, ignored=()):
    assert [(it.name(), it.type()) for it in ours.fields()] == [
        (it.name(), it.type()) for it in native.fields()
    ]
    assert (ours.wkbType(), ours.crs()) == (native.wkbType(), native.crs())
    fields = [name for name in native.fields().names() if name not in ignored]
    (counts, sizes), (native_counts, native_sizes) = rows_of(ours, fields), rows_of(native, fields)
    assert counts and counts == native_counts
    assert sizes == pytest.approx(native_sizes, rel=1e-9, abs=0.01)


@pytest.mark.parametrize("suffix", ["", ".gpkg"])
@pytest.mark.parametrize("name", CASES)
def test_same_as_native(run, maps, tmp_path, name, suffix):
    parameters = {
        key: maps[it] if key in ("INPUT", "OVERLAY") else it
        for key, it in {"INPUT": "counties", **CASES[name]}.items()
    }
    ours, native = (
        run(f"{maker}:{name}", **parameters, OUTPUT=tmp_path / f"{maker}{suffix}" if suffix else "memory:")
        for maker in ("overlace", "native")
    )
    # Fresh ids follow the order of the rows.
    assert_same(ours, native, ["fid"] if name in REPEATING or (suffix and name not in KEEPING) else [])
    assert set(native.results) <= set(ours.results)


def test_same_as_native_across_formats_and_crss(run, maps, sample_maps, tmp_path):
    counties = open_layer(f"{sample_maps / 'counties.shp'}|subset=state = 'Colorado'")
    states = open_layer(f"{sample_maps / 'states.gpkg'}|subset=name IN ('Utah', 'Colorado')")
    # QGIS reprojects only the vertices.
    parameters = {"INPUT": counties, "OVERLAY": states, "DENSIFY": "none"}
    ours, native = (
        run(f"{maker}:intersection", **parameters, OUTPUT=tmp_path / f"{maker}.gpkg")
        for maker in ("overlace", "native")
    )
    assert_same(ours, native, ["fid"])


@pytest.mark.parametrize("name", ["clip", "difference", "extractbyextent"])
@pytest.mark.parametrize("kind, rest", [("Point", ""), ("PointZ", " 7"), ("MultiPoint", "")])
def test_single_points_stay_single(run, zone, name, kind, rest):
    points = memory_layer([], [(f"{kind} (1 {y}{rest})",) for y in (0, 2)], kind=kind)
    more = {"EXTENT": "0,6,1,9", "CLIP": True} if name == "extractbyextent" else {"OVERLAY": zone}
    result = run(name, INPUT=points, **more)
    assert (QgsWkbTypes.displayString(result.wkbType()), result.featureCount()) == (kind, 1)


@pytest.mark.parametrize("suffix", ["", ".gpkg", ".shp"])
def test_fid_is_kept_from_any_layer(run, zone, tmp_path, suffix):
    layer = memory_layer(["fid:long", "plot:string"], [(box(0, 0, 2, 2), 70, "a"), (box(2, 0, 4, 3), 9, "b")])
    if suffix:
        layer = run("native:savefeatures", INPUT=layer, OUTPUT=tmp_path / f"in{suffix}")
    result = run("clip", INPUT=layer, OVERLAY=zone, OUTPUT=tmp_path / "out.gpkg")
    assert {row.id(): row.attributes() for row in result.getFeatures()} == {70: [70, "a"], 9: [9, "b"]}


def test_ids_are_fresh_where_fid_would_repeat(run, zone, tmp_path):
    twice = memory_layer(["fid:long"], [(box(0, 0, 2, 2), 7), (box(2, 0, 4, 3), 7)])
    parted = memory_layer(["fid:long"], [(box(-1, 2, 7, 3), 7)])
    for name, layer, more in [("clip", twice, {}), ("difference", parted, {"SEPARATE_DISJOINT": True})]:
        result = run(name, INPUT=layer, OVERLAY=zone, **more, OUTPUT=tmp_path / f"{name}.gpkg")
        assert [row.attributes() for row in result.getFeatures()] == [[1], [2]]


def test_dissolve_joins_lines_that_are_drawn_in_opposite_directions(run):
    drawn = ["0 0, 1 0", "2 0, 1 0", "2 0, 3 0", "3 0, 4 0", "4 0, 5 1", "5 -1, 4 0"]
    lines = memory_layer([], [(f"LINESTRING ({line})",) for line in drawn], kind="LineString")
    (ours,), (native,) = (run(f"{it}:dissolve", INPUT=lines).getFeatures() for it in ("overlace", "native"))
    lengths = [sorted(it.length() for it in row.geometry().asGeometryCollection()) for row in (ours, native)]
    assert lengths[0] == lengths[1] == pytest.approx([2**0.5, 2**0.5, 4])


def test_a_temporary_result_can_go_on_to_a_geopackage(run, plots, zone, tmp_path):
    pieces = run("union", INPUT=plots, OVERLAY=zone)
    assert [row["fid"] for row in pieces.getFeatures()] == list(range(1, 8))
    assert run("native:centroids", INPUT=pieces, OUTPUT=tmp_path / "next.gpkg").featureCount() == 7


def test_every_native_parameter_is_taken(provider):
    def kinds(algorithm):
        # A distance is a number with a unit.
        definitions = algorithm.parameterDefinitions()
        return {(it.name(), it.type().replace("distance", "number")) for it in definitions}

    for name in CASES:
        native = QgsApplication.processingRegistry().algorithmById(f"native:{name}")
        assert kinds(native) <= kinds(provider.algorithm(name))


@pytest.mark.parametrize("suffix", ["", ".gpkg"])
@pytest.mark.parametrize("name", ["clip", "union", "difference"])
def test_arcs_are_kept(run, tmp_path, name, suffix):
    # QGIS takes a circle of only three points to have no area.
    rims = ([(x - 5, 0), (x, -5), (x + 5, 0), (x, 5), (x - 5, 0)] for x in (0, 20))
    rows = [(surface(arc(*rim)), n) for n, rim in enumerate(rims, 1)]
    ponds = memory_layer(["n:integer"], rows, kind="CurvePolygon")
    layers = {"INPUT": ponds, "OVERLAY": memory_layer([], [(box(-9, -9, 20, 9),)])}
    ours = run(name, **layers, OUTPUT=tmp_path / f"out{suffix}" if suffix else "memory:")
    # QgsGeometry.area() would measure chords.
    area = sum(row.geometry().constGet().area() for row in ours.getFeatures() if row["n"] in (1, 2))
    assert area == pytest.approx({"clip": 37.5, "union": 50, "difference": 12.5}[name] * math.pi, rel=1e-12)
    assert ours.wkbType() == QgsWkbTypes.Type.MultiSurface and not ours.log.warnings
    assert run(name, **layers, KEEP_ARCS=False).wkbType() == QgsWkbTypes.Type.MultiPolygon
