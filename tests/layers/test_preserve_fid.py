"""-preserve_fid gives each row the id of its feature."""
import pytest
from support.maps import box, read_layer


@pytest.fixture
def inputs(make_layer):
    """The field n of each cell is its id."""
    cells = [(box(x, y, x + 1, y + 1), {"n": 1 + 40 * x + y}) for x in range(40) for y in range(40)]
    return make_layer("a.gpkg", cells), make_layer("b.gpkg", [box(9.5, 9.5, 30.5, 30.5)])


@pytest.mark.parametrize("tool, count", [
    ("clip", 22 * 22), ("difference", 1600 - 20 * 20), ("select", 22 * 22)])
@pytest.mark.parametrize("words", [[], ["--memory", "100kB"], ["-t_srs", "EPSG:4326"]])
def test_rows_keep_their_ids(overlace, inputs, tool, count, words):
    rows = overlace.result(tool, *inputs, "-preserve_fid", *words)
    assert len(rows) == count and all(row.id == row["n"] for row in rows)


@pytest.mark.parametrize("words", [["-explodecollections"], ["--gaps"], ["--overlaps", "stack"]])
def test_options_that_give_a_feature_several_rows(overlace, inputs, words):
    assert words[0] in overlace.error("clip", *inputs, "out.gpkg", "-preserve_fid", *words)


def test_an_id_that_is_taken(overlace, inputs, tmp_path):
    overlace("clip", *inputs, "out.gpkg", "-preserve_fid")
    assert "already has" in overlace.error("clip", *inputs, "out.gpkg", "-preserve_fid", "-append", status=1)
    assert len(read_layer(tmp_path / "out.gpkg")) == 22 * 22


def test_a_format_that_numbers_its_rows(overlace, inputs):
    assert "--source-ids" in overlace("clip", *inputs, "out.shp", "-preserve_fid").stderr
