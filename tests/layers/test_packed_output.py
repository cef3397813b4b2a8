"""Outputs that are compressed, or sent through a pipe."""
import gzip
import json
import zipfile

import pytest
from support.maps import read_layer


def unpacked(path):
    return f"/vsigzip/{path}" if path.suffix == ".gz" else f"/vsizip/{path}/{path.stem}"


@pytest.mark.parametrize(
    "name", ["o.geojson.gz", "o.geojsonl.gz", "o.csv.gz", "o.gml.gz", "o.gpkg.zip", "o.gdb.zip", "o.tab.zip"]
)
def test_the_name_tells_the_format_and_the_packing(overlace, squares, tmp_path, name):
    overlace("union", squares[1], name)
    assert "already exists" in overlace.error("union", squares[0], name, status=1)
    overlace("union", squares[0], name, "-overwrite")
    assert not list(tmp_path.glob(".*"))
    assert [int(row["pop"]) for row in read_layer(unpacked(tmp_path / name))] == [160, 32]


@pytest.mark.parametrize("name", ["o.geojson.gz", "o.csv.gz", "o.gpkg.zip"])
def test_append(overlace, squares, name):
    for _ in range(2):
        overlace("union", squares[0], name, "-append")
    assert [int(row["pop"]) for row in read_layer(unpacked(overlace.folder / name))] == 2 * [160, 32]


def test_an_archive_keeps_its_other_layers_and_files(overlace, squares, tmp_path):
    with zipfile.ZipFile(tmp_path / "o.gpkg.zip", "w") as archive:
        archive.write(squares[0], "first.gpkg")
        archive.writestr("notes/licence.txt", "CC0")
    overlace("union", squares[1], "o.gpkg.zip", "-nln", "b", "-overwrite")
    with zipfile.ZipFile(tmp_path / "o.gpkg.zip") as archive:
        assert archive.namelist() == ["first.gpkg", "notes/licence.txt"] and archive.testzip() is None
        path = archive.extract("first.gpkg", tmp_path)
    assert [len(read_layer(path, name)) for name in "ab"] == [2, 1]


def test_a_format_of_several_files_is_not_gzipped(overlace, squares):
    assert "use .zip" in overlace.error("union", squares[0], "o.shp.gz")


@pytest.mark.parametrize("driver", ["GeoJSON", "GeoJSONSeq"])
@pytest.mark.parametrize("name", ["/vsistdout/", "/dev/stdout", "o.gz"])
def test_numbers_are_as_short_as_in_a_file(overlace, make_layer, tmp_path, driver, name):
    source = make_layer("a.gpkg", [("POINT (-111.89 40.76)", {"v": 0.1 + 0.2})], crs=4326)
    text = overlace("union", source, name, "-f", driver).stdout
    if name == "o.gz":
        text = gzip.decompress((tmp_path / name).read_bytes()).decode()
    assert json.loads(text) and "[ -111.89, 40.76 ]" in text and "0.30000000000000004 " in text
