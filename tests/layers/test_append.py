"""Adding rows to a layer that exists."""
import pytest
from support.maps import box, read_layer


@pytest.fixture
def plot(make_layer):
    values = {"population_total": 7, "population_young": 3, "geom": "round"}
    return make_layer("a.fgb", [(box(5e5, 5e6, 5e5 + 9, 5e6 + 9), values)])


@pytest.mark.parametrize("name", ["o.shp", "o.gpkg", "o.tab"])
def test_values_go_to_fields_that_were_renamed(overlace, plot, tmp_path, name):
    overlace("union", plot, name)
    overlace("union", plot, name, "-append")
    assert [list(row.values()) for row in read_layer(tmp_path / name)] == 2 * [[7, 3, "round"]]


def test_values_without_a_field_are_warned_of(overlace, plot):
    overlace("union", plot, "-input_fields", "geom", "o.gpkg")
    assert "no field population_total" in overlace("union", plot, "o.gpkg", "-append").stderr


@pytest.mark.parametrize("name", ["o.shp", "o.gpkg"])
def test_another_crs_is_refused(overlace, plot, tmp_path, name):
    crs = "+proj=laea +lat_0=45 +lon_0=3 +ellps=GRS80"
    overlace("union", plot, "-t_srs", crs, name)
    assert "-t_srs" in overlace.error("union", plot, name, "-append", status=1)
    overlace("union", plot, "-t_srs", crs, name, "-append")
    first, second = read_layer(tmp_path / name)
    assert first.shape.Equals(second.shape)


def test_mapinfo_only_approximates_a_crs(overlace, plot, tmp_path):
    for flags in ([], ["-append"]):
        overlace("union", plot, "-t_srs", "EPSG:3035", "o.tab", *flags)
    assert len(read_layer(tmp_path / "o.tab")) == 2


def test_a_format_that_cannot_grow(overlace, plot):
    overlace("union", plot, "o.gml")
    assert "cannot append" in overlace.error("union", plot, "o.gml", "-append", status=1)
