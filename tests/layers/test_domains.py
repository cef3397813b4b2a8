"""What a field says of itself: its domain, alias and comment."""
import pytest
from osgeo import gdal, ogr, osr
from support.maps import box, shape

USES = {"1": "homes", "2": "shops"}
NEWER = hasattr(ogr.FieldDefn, "SetComment")  # GDAL 3.7 also brought aliases to GeoPackage


def described_layer(path, uses=USES):
    driver = gdal.GetDriverByName("GPKG" if path.suffix == ".gpkg" else "OpenFileGDB")
    dataset = driver.Create(str(path), 0, 0, 0, gdal.GDT_Unknown)
    dataset.AddFieldDomain(ogr.CreateCodedFieldDomain("uses", "Land use", ogr.OFTInteger, 0, uses))
    dataset.AddFieldDomain(ogr.CreateRangeFieldDomain("few", "", ogr.OFTReal, 0, 0.5, True, 99, True))
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(32631)
    layer = dataset.CreateLayer("plots", crs, ogr.wkbPolygon)
    for name, kind, domain in ("use", ogr.OFTInteger, "uses"), ("pop", ogr.OFTReal, "few"):
        field = ogr.FieldDefn(name, kind)
        field.SetDomainName(domain)
        field.SetAlternativeName(f"The {name}")
        if NEWER:
            field.SetComment("Surveyed")
        layer.CreateField(field)
    feature = ogr.Feature(layer.GetLayerDefn())
    feature["use"], feature["pop"] = 1, 60
    feature.SetGeometry(shape(box(0, 0, 2, 2)))
    layer.CreateFeature(feature)
    return path


def domains(path):
    """Each field's codes or range."""
    dataset = gdal.OpenEx(str(path))
    found = {}
    for field in dataset.GetLayer(0).schema:
        if field.GetDomainName():
            domain = dataset.GetFieldDomain(field.GetDomainName())
            is_coded = domain.GetDomainType() == ogr.OFDT_CODED
            found[field.name] = (
                domain.GetEnumeration() if is_coded else (domain.GetMinAsDouble(), domain.GetMaxAsDouble())
            )
    return found


@pytest.mark.parametrize("source", ["a.gpkg", "a.gdb"])
@pytest.mark.parametrize("name", ["o.gpkg", "o.gdb"])
def test_domains_are_kept(overlace, tmp_path, source, name):
    described_layer(tmp_path / source)
    for _ in range(2):
        overlace("union", source, name, "-overwrite")
    assert domains(tmp_path / name) == {"use": USES, "pop": (0.5, 99)}
    assert sorted(gdal.OpenEx(str(tmp_path / name)).GetFieldDomainNames()) == ["few", "uses"]


def test_domains_of_one_name_are_kept_apart(overlace, tmp_path):
    other = {"1": "forest"}
    rows = overlace.result(
        "union", described_layer(tmp_path / "a.gpkg"), described_layer(tmp_path / "b.gpkg", other)
    )
    assert list(domains(rows.path).values()) == [USES, (0.5, 99), other, (0.5, 99)]


@pytest.mark.parametrize(
    "words", [["union", "--apportion", "pop"], ["dissolve", "--by", "use", "--sum", "pop"]]
)
def test_computed_values_keep_the_alias_and_lose_the_domain(overlace, tmp_path, words):
    overlace(*words, described_layer(tmp_path / "a.gdb"), "o.gdb")
    assert domains(tmp_path / "o.gdb") == {"use": USES}
    dataset = ogr.Open(str(tmp_path / "o.gdb"))
    assert [field.GetAlternativeName() for field in dataset.GetLayer(0).schema] == ["The use", "The pop"]


@pytest.mark.skipif(not NEWER, reason="GDAL has comments from 3.7 on")
def test_aliases_and_comments_in_a_geopackage(overlace, tmp_path):
    source = described_layer(tmp_path / "a.gpkg")
    dataset = ogr.Open(str(overlace.result("union", source, source).path))
    fields = dataset.GetLayer(0).schema
    assert [field.GetComment() for field in fields] == 4 * ["Surveyed"]
    assert [field.GetAlternativeName()[:7] for field in fields] == 2 * ["The use", "The pop"]
