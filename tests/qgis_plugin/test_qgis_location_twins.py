"""The twins that extract and join by location give what the native algorithms give."""
import random

import pytest
from osgeo import ogr
from qgis.core import QgsApplication, QgsProcessingException, QgsProperty
from qgis.PyQt.QtCore import QDate
from support.maps import box
from support.qgis_layers import memory_layer, open_layer, values

FIELDS = ["key:integer", "size:double", "name:string", "day:date"]


def lattice_layer(kind, seed, count=25):
    """On so coarse a lattice every relation occurs, and distances tie."""
    draw = random.Random(seed).randrange

    def shape():
        x, y = draw(6), draw(6)
        far_x, far_y = x + 1 + draw(3), y + 1 + draw(3)
        line = f"LINESTRING ({x} {y}, {far_x} {y}, {far_x} {far_y})"
        return {"Point": f"POINT ({x} {y})", "LineString": line, "Polygon": box(x, y, far_x, far_y)}[kind]

    rows = [
        (shape(), key, draw(9) / 2 or None, "ab"[draw(2)] * draw(4) or None, QDate(2020, 1, 1 + draw(9)))
        for key in range(count)
    ]
    return memory_layer(FIELDS, rows, kind=kind)


def table_of(layer, ignored=()):
    names = [name for name in layer.fields().names() if name not in ignored]

    def cell(value):
        return f"{value + 0.0:.9g}" if isinstance(value, float) else str(value)

    rows = [(*map(cell, values(row, names)), row.geometry().asWkt()) for row in layer.getFeatures()]
    return [(it.name(), it.type()) for it in layer.fields()], layer.wkbType(), layer.crs(), sorted(rows)


@pytest.fixture
def compare(run):
    def compare(name, ignored=(), **parameters):
        ours, native = (run(f"{maker}:{name}", **parameters) for maker in ("overlace", maker_of(name)))
        assert table_of(ours, ignored) == table_of(native, ignored)
        assert set(native.results) == set(ours.results)
        return ours, native

    return compare


def maker_of(name):
    return "native" if QgsApplication.processingRegistry().algorithmById(f"native:{name}") else "qgis"


@pytest.mark.parametrize(
    "kinds", [("Polygon", "Polygon"), ("LineString", "Polygon"), ("Point", "LineString")], ids="-".join
)
def test_extract_by_location(compare, kinds):
    layers = {"INPUT": lattice_layer(kinds[0], 1), "INTERSECT": lattice_layer(kinds[1], 2, 4)}
    counts = {
        compare("extractbylocation", **layers, PREDICATE=relations)[0].featureCount()
        for relations in [[0], [1, 3], [2], [4], [5, 7], [2, 6]]
    }
    assert len(counts) > 2


@pytest.mark.parametrize("distance", [0, 1, 1.5, QgsProperty.fromExpression("key / 10")], ids=str)
def test_extract_within_distance(compare, distance):
    layers = {"INPUT": lattice_layer("Point", 1), "REFERENCE": lattice_layer("Polygon", 2, 2)}
    assert 0 < compare("extractwithindistance", **layers, DISTANCE=distance)[0].featureCount() < 25


@pytest.mark.parametrize(
    "more",
    [
        {"PREDICATE": [0]},
        {"PREDICATE": [1, 2, 5], "DISCARD_NONMATCHING": True, "PREFIX": "o_", "JOIN_FIELDS": ["day", "key"]},
        {"PREDICATE": [3, 4], "METHOD": 1},
    ],
    ids=str,
)
def test_join_by_location(compare, more):
    layers = {"INPUT": lattice_layer("Polygon", 1), "JOIN": lattice_layer("Polygon", 2, 6)}
    ours, native = compare("joinattributesbylocation", **layers, **more, NON_MATCHING="memory:")
    unmatched = ours.results["NON_MATCHING"]
    assert table_of(unmatched) == table_of(native.results["NON_MATCHING"])
    assert 0 < ours.results["JOINED_COUNT"] == 25 - unmatched.featureCount()


@pytest.mark.parametrize("relations, key", [([0], 3), ([1], 2), ([1, 4], 3), ([3], 0)])
def test_join_to_the_largest_overlap(compare, relations, key):
    shapes = [box(9, 0, 10, 1), box(1, 1, 2, 2), box(3, 3, 5, 5), box(6, -1, 10, 4)]
    others = memory_layer(["key:integer"], [(shape, number) for number, shape in enumerate(shapes)])
    plot = memory_layer([], [(box(0, 0, 9, 9),)])
    ours, _ = compare("joinattributesbylocation", INPUT=plot, JOIN=others, PREDICATE=relations, METHOD=2)
    assert [row["key"] for row in ours.getFeatures()] == [key]


@pytest.mark.parametrize(
    "more", [{}, {"NEIGHBORS": 3, "PREFIX": "o_"}, {"FIELDS_TO_COPY": ["name"]}], ids=str
)
def test_join_by_nearest(compare, more):
    layers = {"INPUT": lattice_layer("Point", 1), "INPUT_2": lattice_layer("Polygon", 2, 12)}
    # Ties are ranked in any order.
    ours, native = compare("joinbynearest", ["n"], **layers, **more)
    for name in ("JOINED_COUNT", "UNJOINABLE_COUNT"):
        assert ours.results[name] == native.results[name]
    assert sorted(row["n"] or 0 for row in ours.getFeatures()) == sorted(
        row["n"] or 0 for row in native.getFeatures()
    )


def test_join_by_nearest_within_a_distance(run):
    layers = {"INPUT": lattice_layer("Point", 1), "INPUT_2": lattice_layer("Polygon", 2, 12)}
    ours = run("joinbynearest", **layers, MAX_DISTANCE=0.5)
    # Given the limit, QGIS 3.40 also joins some features that lie beyond it. So it is applied here.
    unlimited = list(run("native:joinbynearest", **layers).getFeatures())
    near = sorted((row["key"], row["key_2"], row["distance"]) for row in unlimited if row["distance"] <= 0.5)
    alone = {row["key"] for row in unlimited} - {key for key, *_ in near}
    rows = list(ours.getFeatures())
    assert sorted((row["key"], row["key_2"], row["distance"]) for row in rows if row["n"]) == near != []
    assert {row["key"] for row in rows if not row["n"]} == alone
    assert ours.results["UNJOINABLE_COUNT"] == len(alone) > 0


def test_no_feature_is_its_own_nearest(compare):
    points = lattice_layer("Point", 1)
    ours, _ = compare("joinbynearest", ["n"], INPUT=points, INPUT_2=points)
    assert ours.featureCount() > 25 and all(row["key"] != row["key_2"] for row in ours.getFeatures())


def test_distances_in_degrees_are_planar_as_in_qgis(compare, make_layer):
    def points(name, *places, crs=4326):
        rows = [(f"POINT ({place})", {name: number}) for number, place in enumerate(places)]
        return make_layer(f"{name}.gpkg", rows, crs=crs, geometry_type=ogr.wkbPoint)

    here, towns = points("here", "0 70"), points("towns", "2 70", "0 71")
    ours, _ = compare("joinbynearest", INPUT=here, INPUT_2=towns)
    assert [(row["towns"], row["distance"]) for row in ours.getFeatures()] == [(1, 1)]
    projected = points("projected", "0 11068715.66", crs=3857)
    ours, _ = compare("extractwithindistance", INPUT=towns, REFERENCE=projected, DISTANCE=1.5)
    assert [row["towns"] for row in ours.getFeatures()] == [1]


@pytest.mark.parametrize(
    "more",
    [{"PREDICATE": [0]}, {"PREDICATE": [1, 3], "SUMMARIES": [0, 5], "DISCARD_NONMATCHING": True}],
    ids=str,
)
def test_join_with_a_summary(compare, more):
    layers = {"INPUT": lattice_layer("Polygon", 1), "JOIN": lattice_layer("Point", 2)}
    assert compare("joinbylocationsummary", **layers, **more)[0].featureCount() > 3


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "fgb", "geojson", "sqlite"])
def test_the_program_and_qgis_mean_the_same_features(run, compare, tmp_path, suffix):
    def saved(kind, seed):
        path = tmp_path / f"{kind.lower()}.{suffix}"
        return run("native:savefeatures", INPUT=lattice_layer(kind, seed), OUTPUT=path)

    plots, points = saved("Polygon", 1), saved("Point", 2)
    assert plots.setSubsetString('"key" > 4') and points.setSubsetString('"key" % 3 > 0')
    ours, _ = compare("joinattributesbylocation", ["fid"], INPUT=plots, JOIN=points, PREDICATE=[0])
    assert ours.featureCount() > 20


def test_an_extract_keeps_its_ids(run, plots, tmp_path):
    point = memory_layer([], [("POINT (5 1)",)], kind="Point")
    run("extractbylocation", INPUT=plots, INTERSECT=point, PREDICATE=[0], OUTPUT=tmp_path / "out.gpkg")
    assert [row.attributes() for row in open_layer(tmp_path / "out.gpkg").getFeatures()] == [[3, "c", 30]]


def test_a_field_that_the_layer_lacks(run, plots, zone):
    with pytest.raises(QgsProcessingException, match="zone has no field owner"):
        run("joinattributesbylocation", INPUT=plots, JOIN=zone, PREDICATE=[0], JOIN_FIELDS=["owner"])
