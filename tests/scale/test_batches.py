"""Tools that work in batches give the same rows in the same order, however little memory they have."""
import json
import random

import pytest

from support.maps import box, read_layer, write_layer
from support.scatter import KINDS, scatter

STATS = "sum:value,mean:value,median:value,stddev:value,max:label,majority:label,distinct:label,list:n"


@pytest.fixture(scope="module")
def layers(tmp_path_factory):
    """Both have all kinds, features without a shape, one over everything and some far away."""
    folder = tmp_path_factory.mktemp("batches")
    for name in "ab":
        rows = [row for kind in KINDS for row in scatter(kind, 80, name + kind, side=50)]
        rows += [(None, {"n": -1})] * 3 + [
            (f"POINT ({'-' * (name == 'a')}179.{n} 80)", {"n": -2}) for n in range(5)]
        rows += [(box(0, 0, 50, 25), {"value": 7})]
        random.Random(name).shuffle(rows)
        write_layer(folder / f"{name}.gpkg", rows, crs=4326)
        write_layer(folder / f"plane_{name}.gpkg", rows, crs=3857)
    return folder


def rows_in_order(layer):
    return [(row.id, dict(row), row.shape and row.shape.ExportToIsoWkb()) for row in layer]


@pytest.mark.parametrize("prefix, words", [
    ("plane_", "select --relation touches -preserve_fid"),
    ("plane_", "select --distance 1 --invert"),
    ("plane_", "join --source-ids"),
    ("plane_", "join --match first --distance 2"),
    ("plane_", "join --match largest"),
    ("plane_", "join --nearest 4"),
    ("plane_", "join --nearest 2 --ties --distance 3"),
    ("plane_", f"summarize --stats {STATS}"),
    ("plane_", "summarize --geodesic --stats sum:value"),
    ("", "join --distance 120km"),
    ("", "join --nearest 7"),
])
def test_the_rows_do_not_depend_on_memory(overlace, layers, tmp_path, prefix, words):
    words = [*words.split(), layers / f"{prefix}a.gpkg", layers / f"{prefix}b.gpkg"]
    whole = overlace.result(*words)
    divided = overlace.result(*words, "--memory", "200kB", "--report", "report.json")
    assert json.loads((tmp_path / "report.json").read_text())["parts"] > 5
    assert rows_in_order(divided) == rows_in_order(whole) != []
    assert [it for it in divided.log.splitlines() if "without" in it] == [
        it for it in whole.log.splitlines() if "without" in it]


@pytest.mark.parametrize("words", ["join --nearest 3", "summarize --stats list:n"])
@pytest.mark.parametrize("few", [0, 1])
def test_few_features_against_many(overlace, make_layer, words, few):
    make_layer("few.gpkg", [(box(0, 0, 99, 99), {"n": 1})] * few, fields={"n": 0})
    make_layer("many.gpkg", scatter("points", 600, 1, side=100))
    for inputs in ["few.gpkg", "many.gpkg"], ["many.gpkg", "few.gpkg"]:
        overlace(*words.split(), *inputs, "divided.gpkg", "-overwrite", "--memory", "100kB")
        divided = read_layer(overlace.folder / "divided.gpkg")
        assert rows_in_order(divided) == rows_in_order(overlace.result(*words.split(), *inputs))
