"""Each kind of layer that goes in, and each place where a result can go."""
import pytest
from osgeo import ogr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsField,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsRemappingSinkDefinition,
    QgsVectorLayerJoinInfo,
)
from qgis.PyQt.QtCore import QDate, QVariant
from support import postgis
from support.maps import box, read_layer
from support.qgis_layers import areas, feature, memory_layer, open_layer

COVERED = {"a": 2, "b": 4, "c": 6}


@pytest.fixture
def cut(run, zone):
    return lambda layer, **more: run("intersection", INPUT=layer, OVERLAY=zone, **more)


@pytest.mark.parametrize("name", ["año 1.shp", "a.gpkg", "a.geojson", "a.fgb"])
def test_plain_files_are_read_in_place(cut, make_layer, name):
    path = make_layer(name, [(box(0, 0, 2, 2), {"plot": "é"})], geometry_type=ogr.wkbPolygon)
    result = cut(path)
    assert areas(result, "plot") == {"é": 2} and str(path) in result.log.command
    assert result.fields().names() == [*open_layer(path).fields().names(), "zone", "value"]


def test_a_layer_within_a_geopackage(cut, plots, make_layer):
    make_layer(plots.name, [(box(0, 0, 1, 2), {"plot": "x"})], layer="it's other")
    result = cut(f"{plots}|layername=it's other")
    assert areas(result, "fid", "plot") == {(1, "x"): 1} and str(plots) in result.log.command
    assert areas(cut(plots), "plot") == COVERED


def test_a_filter(cut, plots):
    layer = open_layer(plots)
    layer.setSubsetString("\"plot\" || 'x' <> 'ax' AND fid < 3")
    result = cut(layer)
    assert areas(result, "fid", "plot") == {(2, "b"): 4} and str(plots) in result.log.command
    assert layer.setSubsetString("SELECT * FROM plots WHERE plot = 'c'")
    assert areas(cut(layer), "plot") == {"c": 6}


def test_one_geometry_type_of_a_mixed_file(cut, make_layer):
    path = make_layer("mixed.geojson", [(box(0, 0, 2, 2), {"plot": "a"}), ("POINT (1 5)", {"plot": "p"})])
    assert areas(cut(f"{path}|geometrytype=Polygon"), "plot") == {"a": 2}


def test_a_memory_layer(cut):
    row = ["twice", QDate(2024, 2, 29), True, 2**60 + 1, None]
    layer = memory_layer(
        ["fid:string", "day:date", "ok:boolean", "big:long", "none:double"],
        [(box(0, 0, 2, 2), *row), (box(2, 0, 4, 2), *row)],
    )
    assert [it.attributes()[:5] for it in cut(layer).getFeatures()] == [row, row]
    assert cut(memory_layer(["n:integer"], [])).fields().names() == ["n", "zone", "value"]


def test_ids_that_repeat(cut, project):
    twice = project.addMapLayer(memory_layer(["key:integer"], [(box(0, 0, 2, 2), 7), (box(2, 0, 4, 3), 7)]))
    view = open_layer(f"?uid=key&query=SELECT key, geometry FROM {twice.id()}", "virtual")
    assert [row.id() for row in view.getFeatures()] == [7, 7]
    assert sorted(row.geometry().area() for row in cut(view).getFeatures()) == [2, 4]


def test_names_that_differ_only_in_case_or_are_keywords(cut):
    names = ["n", "N", "n_2", "all", "NONE"]
    layer = memory_layer([f"{name}:integer" for name in names], [(box(0, 0, 2, 2), *range(5))])
    assert areas(cut(layer), "n", "N_3", "n_2") == {(0, 1, 2): 2}
    for name in ("N", "all", "NONE"):
        (row,) = cut(layer, INPUT_FIELDS=[name]).getFeatures()
        assert row.attributes() == [names.index(name), "z", 96]


def test_selected_features_and_a_limit(cut, plots, project):
    layer = project.addMapLayer(open_layer(plots))
    assert areas(cut(QgsProcessingFeatureSourceDefinition(layer.id())), "plot") == COVERED
    layer.selectByIds([1, 3])
    selected = cut(QgsProcessingFeatureSourceDefinition(layer.id(), True), SOURCE_IDS=True)
    assert areas(selected, "fid", "source_id", "plot") == {(1, 1, "a"): 2, (3, 3, "c"): 6}
    assert areas(cut(QgsProcessingFeatureSourceDefinition(layer.id(), False, 2)), "plot") == {"a": 2, "b": 4}


def test_joined_and_virtual_fields(cut, plots, project):
    owners = project.addMapLayer(
        memory_layer(["plot:string", "owner:string"], [("", "b", "town")], "o", "None")
    )
    layer, join = open_layer(plots), QgsVectorLayerJoinInfo()
    join.setJoinLayer(owners)
    join.setJoinFieldName("plot")
    join.setTargetFieldName("plot")
    layer.addJoin(join)
    layer.addExpressionField("value * 2", QgsField("twice", QVariant.Double))
    assert areas(cut(layer), "o_owner", "twice") == {(None, 20): 2, ("town", 40): 4, (None, 60): 6}


def test_unsaved_edits(cut, plots):
    layer = open_layer(plots)
    layer.startEditing()
    layer.deleteFeature(1)
    layer.changeGeometry(2, QgsGeometry.fromWkt(box(2, 0, 3, 2)))
    layer.changeAttributeValue(3, 1, "renamed")
    # The form gives a new feature this text for an id.
    assert layer.addFeatures(
        [feature(box(0, 4, 1, 9), "Autogenerate", "new", 0), feature(box(1, 4, 2, 7), None, "newer", 0)]
    )
    assert areas(cut(layer), "plot") == {"b": 1, "renamed": 6, "new": 5, "newer": 3}
    assert len(read_layer(plots)) == 3
    layer.rollBack()


def test_a_crs_overridden_in_the_project(run, plots, make_layer):
    wrong = open_layer(make_layer("wrong.shp", [box(0, 1, 6, 9)], crs=3857, geometry_type=ogr.wkbPolygon))
    wrong.setCrs(QgsCoordinateReferenceSystem("EPSG:32631"))
    for first, others in [(plots, [wrong]), (wrong, [str(plots)]), (plots, [str(plots), wrong])]:
        result = run("multiintersection", INPUT=first, OVERLAYS=others)
        assert areas(result, "plot") == COVERED and result.crs().authid() == "EPSG:32631"
        assert "wrong.shp" in result.log.command


def test_a_transformation_chosen_in_the_project(run, plots, make_layer, project):
    far = open_layer(make_layer("far.shp", [box(100, 1, 106, 9)], crs=3857, geometry_type=ogr.wkbPolygon))
    ways = project.transformContext()
    ways.addCoordinateOperation(far.crs(), open_layer(plots).crs(), "+proj=affine +xoff=-100")
    project.setTransformContext(ways)
    assert areas(run("clip", INPUT=plots, OVERLAY=far), "plot") == COVERED


def test_an_encoding_chosen_in_the_project(cut, make_layer):
    path = make_layer("latin.shp", [(box(0, 0, 2, 2), {"plot": "é"})], geometry_type=ogr.wkbPolygon)
    layer = open_layer(path)
    layer.setProviderEncoding("windows-1251")
    shown = next(layer.getFeatures())["plot"]
    assert shown != "é" and areas(cut(layer), "plot") == {shown: 2}


def test_invalid_features_are_skipped_only_on_request(cut, make_layer):
    rows = [("POLYGON ((0 1, 2 3, 2 1, 0 3, 0 1))", {"plot": "bow"}), (box(2, 0, 4, 3), {"plot": "b"})]
    path, context = make_layer("bow.gpkg", rows), QgsProcessingContext()
    assert areas(cut(path), "plot") == {"bow": 2, "b": 4}
    context.setInvalidGeometryCheck(QgsFeatureRequest.GeometrySkipInvalid)
    assert areas(cut(path, context=context), "plot") == {"b": 4}


def test_postgis_in_and_out(cut, run, zone):
    import processing

    with postgis.server(
        """
        CREATE TABLE plots (id serial PRIMARY KEY, tags text[], more jsonb, geom geometry(Polygon, 32631));
        INSERT INTO plots VALUES (7, '{a,b}', '{"k": 1}', ST_MakeEnvelope(0, 0, 2, 2, 32631)),
                                 (9, NULL, NULL, ST_MakeEnvelope(2, 0, 4, 3, 32631));
    """
    ) as port:
        database = postgis.connection(port).partition("PG:")[2]
        layer = open_layer(f"{database} key=id table=plots (geom)", "postgres")
        result = cut(layer)
        assert areas(result, "id", "tags", "more") == {(7, '["a", "b"]', '{"k": 1}'): 2, (9, None, None): 4}
        assert "s3cret" not in result.log.command + "".join(result.log.info)
        output = f'postgres://{database} table="public"."cut" (geom)'
        processing.run("overlace:clip", {"INPUT": layer, "OVERLAY": str(zone), "OUTPUT": output})
        assert sorted(row.shape.GetArea() for row in read_layer(postgis.connection(port), "cut")) == [2, 4]


@pytest.mark.parametrize(
    "name", ["out put.gpkg", "out.shp", "out.geojson", "out.fgb", "out.tab", "out.sqlite"]
)
def test_output_files_are_replaced(cut, plots, tmp_path, name):
    cut(memory_layer(["plot:string"], [(box(0, 0, 1, 2), "old")]), OUTPUT=tmp_path / name)
    result = cut(plots, OUTPUT=tmp_path / name)
    assert result.results["OUTPUT"] == str(tmp_path / name)
    assert areas(result, "plot") == pytest.approx(COVERED, rel=0.05 if name == "out.tab" else 0)


def test_a_layer_in_a_geopackage_that_is_open_and_an_input(cut, plots):
    layer = open_layer(plots)
    named = cut(layer, OUTPUT=f"ogr:dbname='{plots}' table=\"cut plots\" (geom)")
    assert areas(named, "plot") == COVERED and read_layer(plots, "plots").areas("plot") == {
        "a": 4,
        "b": 6,
        "c": 8,
    }


def test_other_layers_of_an_output_stay(cut, plots, make_layer):
    path = make_layer("out.gpkg", [box(0, 0, 1, 1)], layer="kept")
    assert areas(cut(plots, OUTPUT=path), "plot") == COVERED and len(read_layer(path, "kept")) == 1


def test_appending_to_a_layer(plots, zone, project, make_layer):
    import processing

    path = make_layer("target.gpkg", [(box(0, 0, 1, 1), {"label": "old"})], geometry_type=ogr.wkbPolygon)
    target = open_layer(path)
    mapping = QgsRemappingSinkDefinition()
    mapping.addMappedField("label", QgsProperty.fromExpression("plot || zone"))
    mapping.setDestinationFields(target.fields())
    mapping.setDestinationWkbType(target.wkbType())
    mapping.setDestinationCrs(target.crs())
    output = QgsProcessingOutputLayerDefinition(str(path))
    output.setRemappingDefinition(mapping)
    processing.run("overlace:intersection", {"INPUT": str(plots), "OVERLAY": str(zone), "OUTPUT": output})
    assert read_layer(path).areas("label") == {"old": 1, "az": 2, "bz": 4, "cz": 6}


@pytest.mark.parametrize("name", [None, "cut.gpkg"])
def test_the_result_is_loaded_on_request(plots, zone, project, tmp_path, name):
    import processing

    output = str(tmp_path / name) if name else "TEMPORARY_OUTPUT"
    processing.runAndLoadResults(
        "overlace:clip", {"INPUT": str(plots), "OVERLAY": str(zone), "OUTPUT": output}
    )
    [layer] = project.mapLayers().values()
    assert areas(layer, "plot") == COVERED and layer.providerType() == ("ogr" if name else "memory")


def test_a_missing_folder_is_named(cut, plots, tmp_path):
    with pytest.raises(QgsProcessingException, match="nowhere"):
        cut(plots, OUTPUT=tmp_path / "nowhere/out.gpkg")


def test_several_kinds_of_geometry_in_one_result(run, zone, tmp_path):
    path = memory_layer(["n:integer"], [("LINESTRING (-2 0, -1 0)", 1)], kind="LineString")
    temporary = run("union", INPUT=path, OVERLAY=zone)
    [warning] = [line for line in temporary.log.warnings if "1 of the rows" in line]
    assert areas(temporary, "zone") == {"z": 48}
    run("union", INPUT=path, OVERLAY=zone, OUTPUT=tmp_path / "out.sqlite")
    for whole in (warning.partition("The whole result is in ")[2], tmp_path / "out.sqlite"):
        assert {row["n"] for row in read_layer(whole)} == {1, None}
