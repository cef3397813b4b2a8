"""The OGR driver, through ogrinfo, ogr2ogr and GDAL's Python bindings."""
import ctypes.util
import gzip
import os
import shutil
import sys
import zipfile

import pytest
from osgeo import gdal, ogr

from support.installation import MAPS
from support.maps import box, read_layer, shape
from support.program import Program


@pytest.fixture(autouse=True)
def plugin(build_folder, monkeypatch, tmp_path):
    monkeypatch.setenv("GDAL_DRIVER_PATH", str(build_folder / "lib/gdalplugins"))
    monkeypatch.chdir(tmp_path)
    if not gdal.GetDriverByName("OVERLACE"):
        gdal.AllRegister()


@pytest.fixture
def ogrinfo(tmp_path):
    return Program("ogrinfo", tmp_path)


@pytest.fixture(autouse=True)
def maps(make_layer):
    make_layer("a.shp", [(box(0, 0, 4, 4), {"name": "west"}), (box(4, 0, 8, 4), {"name": "east"})])
    make_layer("b.gpkg", [(box(3, 2, 6, 6), {"zone": 7})])


AREAS = {("west", None): 14, ("west", 7): 2, ("east", 7): 4, ("east", None): 12, (None, 7): 6}


def refusal(ogrinfo, name):
    return ogrinfo("-ro", "-al", name, status=1).stderr


def test_ogrinfo_describes_the_layer(ogrinfo):
    process = ogrinfo("-al", "-so", "OVERLACE:union a.shp b.gpkg")
    assert process.stderr == ""
    for fact in ("Layer name: union", "Geometry: Multi Polygon", "Feature Count: 5", "UTM zone 31N",
                 "Extent: (0.000000, 0.000000) - (8.000000, 6.000000)", "name: String", "zone: Integer64"):
        assert fact in process.stdout


def test_ogr2ogr_writes_what_the_command_line_does(overlace, tmp_path):
    Program("ogr2ogr", tmp_path)("out.gpkg", f"OVERLACE:union '{MAPS[0]}' \"{MAPS[1]}\" --measure")
    copied, direct = read_layer("out.gpkg"), overlace.result("union", *MAPS, "--measure")
    assert copied == direct and copied.fields == direct.fields and copied.crs.IsSame(direct.crs)
    assert [row.shape.ExportToWkb() for row in copied] == [row.shape.ExportToWkb() for row in direct]


def test_a_file_has_paths_relative_to_itself(tmp_path, monkeypatch):
    (tmp_path / "my maps").mkdir()
    with zipfile.ZipFile("my maps/a.zip", "w") as archive:
        for path in tmp_path.glob("a.*"):
            archive.write(path, path.name)
    text = '\ufeff# Utah\'s\r\noverlace union \\\r\n /vsizip/"my maps"/a.zip\r\n"b.gpkg|layername=b"'
    (tmp_path / "Pieces.OVERLACE").write_text(text, encoding="utf-8")
    monkeypatch.chdir("my maps")
    for name in ("../Pieces.OVERLACE", tmp_path / "Pieces.OVERLACE"):
        layer = read_layer(name)
        assert layer.name == "Pieces" and layer.areas("name", "zone") == AREAS


def test_output_options_apply():
    assert read_layer("OVERLACE:union a.shp b.gpkg -nln cut").name == "cut"
    layer = read_layer("OVERLACE:symdifference a.shp b.gpkg -explodecollections -t_srs EPSG:4326")
    assert layer.geometry_type == ogr.wkbPolygon and layer.crs.IsGeographic()
    assert layer[0].shape.GetSpatialReference().IsGeographic()


def test_tables_and_empty_results():
    table = read_layer("OVERLACE:tabulate a.shp b.gpkg --zone name --class zone")
    assert table.geometry_type == ogr.wkbNone and table.by("name", "zone")["east", 7]["area"] == 4
    dataset = ogr.Open("OVERLACE:difference a.shp a.shp")
    dataset[0].SetSpatialFilterRect(0, 0, 9, 9)
    assert len(dataset[0]) == 0 and dataset[0].GetExtent(can_return_null=True) is None


def test_a_field_called_fid_survives_ogr2ogr(make_layer, tmp_path):
    make_layer("c.shp", [(box(0, 0, 4, 4), {"fid": 3})])
    Program("ogr2ogr", tmp_path)("out.gpkg", "OVERLACE:identity c.shp b.gpkg")
    assert [row["fid_2"] for row in read_layer("out.gpkg")] == [3, 3]


def test_random_reads_and_filters_agree_with_a_copy():
    dataset = ogr.Open(f"OVERLACE:union '{MAPS[0]}' '{MAPS[1]}'")
    memory = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer, copy = dataset[0], memory.CopyLayer(dataset[0], "copy")
    for capability in (ogr.OLCRandomRead, ogr.OLCFastSpatialFilter, ogr.OLCFastFeatureCount):
        assert layer.TestCapability(capability)
    assert layer.GetExtent() == layer.GetExtent(geom_field=0) == copy.GetExtent()

    def rows(of):
        return [(feature.items(), feature.geometry().ExportToWkb()) for feature in of]

    everything = rows(copy)
    windows = [None, box(0, 1e6, 3e5, 1.4e6), "POLYGON ((0 1e6, 9e5 2e6, 8e5 2e6, 0 1e6))", box(0, 0, 1, 1)]
    counts = set()
    for window in windows:
        for where in (None, "state = 'Texas' AND name IS NOT NULL"):
            for each in (layer, copy):
                each.SetSpatialFilter(shape(window))
                each.SetAttributeFilter(where)
            assert rows(layer) == rows(copy) and len(layer) == len(copy)
            counts.add(len(layer))
            assert layer.GetFeature(1000).items() == everything[999][0]
    assert len(counts) >= 6

    layer.SetSpatialFilter(None)
    layer.SetAttributeFilter(None)
    layer.SetNextByIndex(41)
    assert layer.GetNextFeature().GetFID() == 42
    assert all(layer.GetFeature(id) is None for id in (-1, 0, len(everything) + 1))


def test_warnings_reach_the_host(ogrinfo, make_layer):
    make_layer("bare.shp", [box(0, 0, 1, 1)], crs=None)
    assert "bare.shp has no CRS" in ogrinfo("-so", "OVERLACE:clip a.shp bare.shp").stderr


@pytest.mark.parametrize("words, cause", [
    ("", "no tool given"),
    ("unite a.shp b.gpkg", "unknown tool"),
    ("union --fast a.shp", "unknown option"),
    ("clip a.shp", "needs INPUT"),
    ("union a.shp 'b.gpkg", "never closed"),
    ("union a.shp %s%n.gpkg", "cannot open %s%n.gpkg"),
    ("union a.shp -nlt BLOB", "-nlt BLOB"),
])
def test_wrong_words_are_an_error(ogrinfo, words, cause):
    assert cause in refusal(ogrinfo, f"OVERLACE:{words}")


def test_a_program_that_tries_for_writing_first_hears_no_error(ogrinfo):
    process = ogrinfo("OVERLACE:union a.shp b.gpkg", "-sql", 'SELECT COUNT(*) FROM "union"')
    assert "= 5" in process.stdout
    # A newer ogrinfo asks to hear why the first try fails, and so do GDAL's Python functions.
    library = ctypes.CDLL(ctypes.util.find_library("gdal"))
    for flags, level in (0, gdal.CE_None), (gdal.OF_VERBOSE_ERROR, gdal.CE_Failure):
        flags |= gdal.OF_VECTOR | gdal.OF_UPDATE
        assert not library.GDALOpenEx(b"OVERLACE:union a.shp b.gpkg", flags, None, None, None)
        assert library.CPLGetLastErrorType() == level


def test_errors_are_exceptions_in_python(tmp_path):
    (tmp_path / "noise.overlace").write_bytes(bytes(range(256)))
    for name, flags, cause in (("noise.overlace", 0, "UTF-8 text"), ("none.overlace", 0, "No such file"),
                               ("OVERLACE:union a.shp", gdal.OF_UPDATE, "read-only")):
        with pytest.raises(RuntimeError, match=cause):
            gdal.OpenEx(name, gdal.OF_VECTOR | flags)


def test_queries_nest_but_not_in_themselves(ogrinfo, tmp_path):
    (tmp_path / "inner.overlace").write_text("union a.shp b.gpkg")
    assert read_layer("OVERLACE:dissolve inner.overlace --by zone").areas("zone") == {7: 12, None: 26}
    circles = {"self": "self", "ping": "pong", "pong": "ping", "dots": f"../{tmp_path.name}/dots"}
    for name, text in circles.items():
        (tmp_path / f"{name}.overlace").write_text(f"union a.shp {text}.overlace")
    for name in ("self", "ping", "dots"):
        assert "names itself" in refusal(ogrinfo, f"{name}.overlace")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("words", [
    "union a.shp --report r.json",
    "union a.shp --preview=p.png",
    "union a.shp --temp-dir .",
    "union a.shp --config CPL_LOG log.txt",
    "union b.gpkg -oo 'PRELUDE_STATEMENTS=DELETE FROM b'",
    "union a.shp b.gpkg out.gpkg",
    "Union -input_ds a.shp -method_ds b.gpkg -output_ds out.shp",
    "union b.gpkg -input_where \"1); VACUUM INTO 'copy.gpkg'; --\"",
    "union 'b.gpkg|subset=sqlite_version() > 0'",
    "union GPSBABEL:garmin:track.txt",
    "union indirect.vrt",
])
def test_opening_writes_no_file_and_runs_no_program(ogrinfo, tmp_path, monkeypatch, words):
    (tmp_path / "gpsbabel").write_text(f"#!/bin/sh\ntouch '{tmp_path}/ran'\n")
    (tmp_path / "gpsbabel").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    (tmp_path / "track.txt").write_text("track")
    (tmp_path / "indirect.vrt").write_text(
        '<OGRVRTDataSource><OGRVRTLayer name="waypoints"><SrcDataSource>GPSBABEL:garmin:track.txt'
        "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
    before = contents(tmp_path)
    assert "ERROR" in refusal(ogrinfo, f"OVERLACE:{words}")
    assert contents(tmp_path) == before


def test_formats_that_like_to_leave_files_leave_none(ogrinfo, tmp_path):
    gdal.VectorTranslate("b.gml", "b.gpkg", datasetCreationOptions=["XSISCHEMA=OFF"])
    shutil.copy("b.gml", "b.data")
    (tmp_path / "b.gml.gz").write_bytes(gzip.compress((tmp_path / "b.gml").read_bytes()))
    (tmp_path / "crs.gz").write_bytes(gzip.compress((tmp_path / "a.prj").read_bytes()))
    before = contents(tmp_path)
    for name in ("b.gml", "b.data", "b.gml.gz", "b.gpkg -t_srs /vsigzip/crs.gz"):
        assert "Feature Count: 5" in ogrinfo("-al", "-so", f"OVERLACE:union a.shp {name}").stdout
    assert contents(tmp_path) == before


@pytest.mark.parametrize("driver, name", [
    ("LIBKML", "c.kml"), ("LIBKML", "c.kmz"), ("GeoRSS", "c.xml"), ("JML", "c.jml"), ("MapML", "c.mapml"),
    ("OGR_GMT", "c.gmt"), ("DGN", "c.dgn"), ("GeoJSON", "c.json"),
])
def test_other_formats_are_read_as_by_the_command_line(overlace, make_layer, tmp_path, driver, name):
    row = (box(0, 0, 4, 4), {} if driver == "DGN" else {"title": "park"})
    source = make_layer("c.gpkg", [row], crs=4326, geometry_type=ogr.wkbPolygon)
    gdal.VectorTranslate(name, str(source), format=driver)
    if name == "c.json":  # as ArcGIS writes it
        (tmp_path / name).write_text("""{"geometryType": "esriGeometryPoint",
            "fields": [{"name": "n", "type": "esriFieldTypeInteger"}],
            "features": [{"attributes": {"n": 1}, "geometry": {"x": 1, "y": 2}}]}""")
    before = contents(tmp_path)
    layer = read_layer(f"OVERLACE:union {name}")
    assert contents(tmp_path) == before
    direct = overlace.result("union", name)
    assert len(layer) == 1 and list(layer[0]) == list(direct[0])
    assert layer[0].shape.ExportToWkb() == direct[0].shape.ExportToWkb()


def test_a_query_is_never_divided_on_disk(ogrinfo):
    assert "may not write" in refusal(ogrinfo, f"OVERLACE:union '{MAPS[0]}' --memory 1MB")


def test_qgis_opens_a_file(tmp_path, monkeypatch):
    (tmp_path / "pieces.overlace").write_text("union a.shp b.gpkg")
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setenv("QGIS_CUSTOM_CONFIG_PATH", str(tmp_path))
    script = """if True:
        import os
        from qgis.core import QgsApplication, QgsProviderRegistry, QgsVectorLayer
        application = QgsApplication([], False)
        application.initQgis()
        (dropped,) = QgsProviderRegistry.instance().querySublayers(os.path.abspath("pieces.overlace"))
        layer = QgsVectorLayer(dropped.uri(), dropped.name(), dropped.providerKey())
        print(layer.name(), layer.crs().authid(), sum(row.geometry().area() for row in layer.getFeatures()),
              flush=True)
        os._exit(0)"""
    assert Program(sys.executable, tmp_path)("-c", script).stdout == "pieces EPSG:32631 38.0\n"


def test_filters_on_the_inputs_work():
    layer = read_layer("OVERLACE:union 'b.gpkg|subset=zone > 7' a.shp -method_where \"name = 'east'\"")
    assert layer.areas("name", "zone") == {("east", None): 16}


def test_identifying_goes_by_the_name_alone(tmp_path):
    (tmp_path / "words.txt").write_text("OVERLACE:union a.shp b.gpkg")
    (tmp_path / "broken.overlace").write_text("unite")
    names = ["a.shp", "words.txt", "overlace", "broken.overlace", "OVERLACE:union missing.shp"]
    known = [bool(gdal.IdentifyDriverEx(name, allowed_drivers=["OVERLACE"])) for name in names]
    assert known == [False, False, False, True, True]
