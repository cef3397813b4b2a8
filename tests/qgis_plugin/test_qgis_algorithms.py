"""Each tool as an algorithm, and what its parameters do."""
import json
import re
from pathlib import Path

import pytest
from osgeo import ogr
from qgis.core import QgsProcessing, QgsProcessingException, QgsProcessingParameterDefinition, QgsWkbTypes
from qgis.gui import QgsProcessingToolboxProxyModel
from qgis.PyQt.QtCore import QModelIndex
from support.maps import box
from support.qgis_layers import areas, memory_layer, open_layer

# What some tools cannot do without, beside their inputs: as parameters, and as options.
NEEDS = {
    "tabulate": ({"ZONE": ["n"]}, ["--zone", "n"]),
    "interpolate": ({"HEIGHT": "n"}, ["--height", "n"]),
    "buffer": ({"DISTANCE": 1, "SEGMENTS": 8}, ["--distance", 1]),
    "simplify": ({"DISTANCE": 1}, ["--distance", 1]),
    "clean": ({"GAP_WIDTH": 1}, ["--gap-width", 1]),
    "window": ({"EXTENT": "0,1,0,2"}, ["-spat", 0, 0, 1, 2]),
}


def test_each_algorithm_gives_what_the_program_gives(provider, run, overlace, make_layer):
    def layer(kinds, position):
        if "polygons" in kinds:
            shapes = [box(x + position, position, x + position + 3, position + 4) for x in (0, 2)]
            kind = ogr.wkbPolygon
        else:
            shapes, kind = [f"POINT ({x} {y})" for x, y in [(2, 2), (5, 1.5), (4, 3), (9, 9)]], ogr.wkbPoint
        name = f"{kind}_{position}.shp"
        rows = [(shape, {"n": number}) for number, shape in enumerate(shapes)]
        return (
            overlace.folder / name
            if (overlace.folder / name).exists()
            else make_layer(name, rows, geometry_type=kind)
        )

    tools = json.loads(overlace("--json-usage").stdout)["tools"]
    shown = [it.name() for it in provider.algorithms() if not it.flags() & it.FlagHideFromToolbox]
    assert sorted(shown) == sorted(tool["name"] for tool in tools)
    for tool in tools:
        name = tool["name"]
        inputs = {entry["name"]: layer(entry["kinds"], at) for at, entry in enumerate(tool["inputs"])}
        parameters, options = NEEDS.get(name, ({}, []))
        expected = overlace.result(name, *inputs.values(), *options)
        result = run(name, **inputs, **parameters)
        shapes = [
            row.geometry().asWkb().data() if row.hasGeometry() else None for row in result.getFeatures()
        ]
        assert shapes and shapes == [
            row.shape and bytes(row.shape.ExportToIsoWkb(ogr.wkbNDR)) for row in expected
        ], name
        assert set(expected.fields) <= set(result.fields().names()), name
        algorithm = provider.algorithm(name)
        assert algorithm.group() and not algorithm.icon().isNull()
        assert all(algorithm.parameterDefinition(it.name) is not None for it in algorithm.choices)
        assert len({it.name for it in algorithm.choices}) == len(algorithm.choices)


SEARCHES = {
    "count points in polygon": "count",
    "erase": "difference",
    "line intersections": "crossings",
    "thiessen": "voronoi",
    "spatial join": "join",
    "extract by location": "select",
    "sum line lengths": "summarize",
    "extract by extent": "window",
}


@pytest.mark.parametrize("words", SEARCHES)
def test_the_toolbox_finds_what_people_search_for(provider, words):
    model = QgsProcessingToolboxProxyModel()
    model.setFilters(model.FilterToolbox)
    model.setFilterString(words)

    def found(parent):
        for row in range(model.rowCount(parent)):
            index = model.index(row, 0, parent)
            if algorithm := model.toolboxModel().algorithmForIndex(model.mapToSource(index)):
                yield algorithm.id()
            yield from found(index)

    ids = set(found(QModelIndex()))
    assert f"overlace:{SEARCHES[words]}" in ids and "overlace:kernel" not in ids


def test_each_help_has_a_picture(provider):
    pictures = {
        it.name(): re.findall('<img src="(.*?)"', it.shortHelpString()) for it in provider.algorithms()
    }
    assert [name for name, found in pictures.items() if not (found and Path(found[0]).exists())] == []


def test_parameters_have_real_types(provider):
    def parameter(algorithm, name):
        return provider.algorithm(algorithm).parameterDefinition(name)

    def is_advanced(it):
        return bool(it.flags() & QgsProcessingParameterDefinition.FlagAdvanced)

    assert parameter("tabulate", "INPUT").dataTypes() == [QgsProcessing.TypeVectorPolygon]
    assert parameter("tabulate", "CLASS").parentLayerParameterName() == "OVERLAY"
    assert parameter("dissolve", "SUM").dataType() == parameter("dissolve", "SUM").Numeric
    assert parameter("union", "OVERLAPS").options() == ["pairs", "stack", "flat"]
    assert parameter("union", "OVERLAYS").type() == "multilayer"
    assert parameter("crossings", "OUTPUT").dataType() == QgsProcessing.TypeVectorPoint
    tolerance = parameter("union", "TOLERANCE")
    assert (tolerance.type(), tolerance.parentParameterName()) == ("distance", "INPUT")
    assert not is_advanced(tolerance) and is_advanced(parameter("union", "GRID_SIZE"))
    assert parameter("clip", "OVERLAY_FIELDS") is None


def test_options_reach_the_program(run, plots, zone, tmp_path):
    result = run(
        "intersection",
        INPUT=plots,
        OVERLAY=zone,
        APPORTION=["value"],
        OVERLAY_APPORTION=["value"],
        MEASURE=True,
        THREADS=1,
        REPORT=tmp_path / "report.json",
    )
    rows = {row["plot"]: (row["value"], row["value_2"], row["area"]) for row in result.getFeatures()}
    assert rows == {"a": (5, 4, 2), "b": (pytest.approx(40 / 3), 8, 4), "c": (22.5, 12, 6)}
    assert result.results["ROW_COUNT"] == json.loads(Path(result.results["REPORT"]).read_text())["rows"] == 3
    assert areas(run("clip", INPUT=plots, OVERLAY=zone, EXTENT="4.5,5,0,1 [EPSG:32631]"), "plot") == {"c": 6}
    twice = memory_layer([], [(box(0, 0, 2, 2),), (box(1, 0, 3.4, 2),)])
    flat = run("union", INPUT=twice, OVERLAPS=2, GRID_SIZE=1)
    assert areas(flat, "ids") == {"1": 2, "1,2": 2, "2": 2}


def test_joins_take_what_a_dialog_sends(provider, run, plots, zone, tmp_path):
    def from_dialog(name, **given):
        definitions = [it for it in provider.algorithm(name).parameterDefinitions() if not it.isDestination()]
        given = {**{it.name(): it.defaultValue() for it in definitions}, **given}
        return run(name, **given, OUTPUT=tmp_path / f"{name}.gpkg")

    point = memory_layer([], [("POINT (7 1)",)], kind="Point")
    assert areas(from_dialog("select", INPUT=plots, OTHER=point, DISTANCE=1.5), "fid") == {3: 8}
    nearest = from_dialog("join", INPUT=plots, OTHER=point, NEAREST=1)
    assert [row["distance"] for row in nearest.getFeatures()] == [5, 3, 1]
    sums = from_dialog("summarize", ZONES=plots, DATA=zone, STATS="sum:value")
    assert [(row["fid"], row["value_sum"]) for row in sums.getFeatures()] == [(1, 4), (2, 8), (3, 12)]
    line = memory_layer([], [("LINESTRING (0 0, 5 0)",)], kind="LineString")
    assert next(from_dialog("buffer", INPUT=line, SIDE=1).getFeatures()).geometry().area() == 50


def test_a_crs_for_the_result(run, plots, zone):
    result = run("clip", INPUT=plots, OVERLAY=zone, TARGET_CRS="EPSG:4326")
    assert result.crs().authid() == "EPSG:4326"
    assert result.extent().xMinimum() == pytest.approx(-1.48874, 1e-5)


def test_many_layers(run, plots, zone):
    strip = memory_layer(["strip:integer"], [(box(3, 0, 5, 2), 1)])
    expected = {("b", "z", 1): 1, ("c", "z", 1): 1}
    for name, layers in [
        ("intersection", {"OVERLAY": zone, "OVERLAYS": [strip]}),
        ("multiintersection", {"OVERLAYS": [str(zone), strip]}),
    ]:
        assert areas(run(name, INPUT=plots, **layers), "plot", "zone", "strip") == expected


def test_a_layer_as_an_option(run, plots):
    sheets = memory_layer(["sheet:string"], [(box(1, 0, 3, 1), "s")])
    assert areas(run("window", INPUT=plots, WINDOWS=sheets, CLIP=True), "plot", "sheet") == {
        ("a", "s"): 1,
        ("b", "s"): 1,
    }


def test_a_mesh_file(run, plots, tmp_path):
    result = run("triangulate", INPUT=plots, OUTPUT_FILE=tmp_path / "mesh.obj")
    assert result.featureCount() == Path(result.results["OUTPUT_FILE"]).read_text().count("\nf ") == 6


def test_odd_field_names_stay_text(run, zone):
    names = ['a,"b"', "-x \\ y", "geom"]
    layer = memory_layer([f"f{i}:integer" for i in range(4)], [(box(0, 0, 1, 2), 0, 1, 2, 3)])
    layer.dataProvider().renameAttributes(dict(enumerate(names)))
    layer.updateFields()
    result = run(
        "intersection",
        INPUT=layer,
        OVERLAY=zone,
        INPUT_FIELDS=names[::-1],
        OVERLAY_FIELDS=["zone"],
        OVERLAY_FIELDS_PREFIX="--$(x) ",
    )
    assert result.fields().names() == [*names[::-1], "--$(x) zone"]
    assert next(result.getFeatures()).attributes() == [2, 1, 0, "z"]


def test_the_log_has_warnings_repairs_and_the_balance(run, make_layer):
    bow_tie = memory_layer([], [(box(5, 5, 6, 6),), ("POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))",)], name="Bow tie")
    bow_tie.dataProvider().deleteFeatures([1])
    no_crs = make_layer("mask.shp", [box(0, 0, 1, 2)], crs=None, geometry_type=ogr.wkbPolygon)
    result = run("clip", INPUT=bow_tie, OVERLAY=no_crs)
    assert result.wkbType() == QgsWkbTypes.MultiPolygon and next(result.getFeatures()).geometry().area() == 1
    said = "\n".join(result.log.info)
    assert re.search(r"Bow tie: 1 feature; area \S+ m2 on the map, in the result 1 m2", said)
    assert "1 invalid and repaired: id 2" in said
    assert any("mask.shp has no CRS" in line for line in result.log.warnings)
    assert result.log.percents == sorted(result.log.percents) and result.log.percents[-1] == 100


def test_an_error_names_its_cause(run, plots, tmp_path):
    broken = memory_layer([], [(box(0, 0, 1, 1),), ("POLYGON ((0 0, 1e38 0, 0 1, 0 0))",)], name="Wild")
    with pytest.raises(QgsProcessingException, match=r"^Wild.*feature 2"):
        run("union", INPUT=broken, OVERLAY=plots, OUTPUT=tmp_path / "out.gpkg")
    assert not (tmp_path / "out.gpkg").exists()
    with pytest.raises(QgsProcessingException, match="has polygons, but count needs points"):
        run("count", POLYGONS=plots, POINTS=open_layer(plots))
