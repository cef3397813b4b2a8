"""Results that other programs have stored: QGIS and GeoPandas layers, and the JTS and GEOS test cases."""
from collections import defaultdict
from operator import itemgetter
from xml.etree import ElementTree

import pytest
from osgeo import ogr
from support.maps import parts, read_layer, shape

STORED_TOOLS = {
    "intersection": "intersection",
    "union": "union",
    "difference": "difference",
    "symmetric_difference": "symdifference",
}
STORED_LAYERS = {
    "nybb_qgis": ("polydf.shp", "polydf2.shp", "qgis-{}.shp", ["BoroCode", "value1"]),
    "polys": ("df1.geojson", "df2.geojson", "df1_df2-{}.geojson", ["col1", "col2"]),
    "overlap": ("df1_overlap.geojson", "df2_overlap.geojson", "df1_df2_overlap-{}.geojson", ["col1", "col2"]),
}
# A whole disc, said to lie in no borough, though the same file also has its pieces in two.
WRONGLY_STORED = ("nybb_qgis", "union", 24)


@pytest.mark.parametrize("operation", STORED_TOOLS)
@pytest.mark.parametrize("name", STORED_LAYERS)
def test_stored_results(overlace, corpus, name, operation):
    folder, (a, b, stored, fields) = corpus / "layers" / name, STORED_LAYERS[name]
    fields = fields[:1] if operation == "difference" else fields
    ours = overlace.result(STORED_TOOLS[operation], folder / a, folder / b).by(*fields)
    # Old versions of QGIS wrote some rows in several pieces, and some without geometry.
    theirs = defaultdict(lambda: shape("POLYGON EMPTY"))
    for row in read_layer(folder / stored.format(operation)):
        if row.shape and (name, operation, row.id) != WRONGLY_STORED:
            key = itemgetter(*fields)(row)
            theirs[key] = theirs[key].Union(row.shape)
    assert ours.keys() == theirs.keys()
    for key, expected in theirs.items():
        assert ours[key].shape.SymDifference(expected).GetArea() < 1e-9 * expected.GetArea()


def test_an_intersection_that_geos_gives_as_a_collection(overlace, corpus):
    inputs = [corpus / "layers/geom_type" / name for name in ("df1.geojson", "df2.geojson")]
    a, b = (read_layer(path)[0].shape for path in inputs)
    result = overlace.result("intersection", *inputs, "--verify")
    assert result.geometry_type == ogr.wkbMultiPolygon
    assert [row.shape.GetArea() for row in result] == pytest.approx([a.Intersection(b).GetArea()], rel=1e-6)


def from_hex(text):
    """PostGIS may put a CRS after the type, and flag that."""
    data = bytes.fromhex(text)
    has_crs = data[0] == 1 and data[4] == 0x20
    return ogr.CreateGeometryFromWkb(data[:4] + b"\0" + data[9:] if has_crs else data)


def parse(text):
    text = " ".join(text.split()).replace("LINEARRING", "LINESTRING")
    return from_hex(text) if text[0] == "0" else shape(text)


def moved(geometry, dx):
    """The cases of a file lie side by side, so that one run answers them all."""
    copy = geometry.Clone()
    waiting = [copy]
    while waiting:
        member = waiting.pop()
        waiting.extend(member.GetGeometryRef(i) for i in range(member.GetGeometryCount()))
        for i in range(0 if member.GetGeometryCount() or member.IsEmpty() else member.GetPointCount()):
            member.SetPoint_2D(i, member.GetX(i) + dx, member.GetY(i))
    return copy


def runs_of(path):
    """For each command, its cases: number, both operands and the expected result."""
    runs = defaultdict(dict)
    for number, case in enumerate(ElementTree.parse(path).iter("case"), 1):
        for op in case.iter("op"):
            tool = op.get("name").lower().removesuffix("ng").removesuffix("sr")
            grid = ("--grid", 1 / float(op.get("arg3"))) if op.get("arg3") else ()
            texts = [case.findtext(op.get(operand).lower()) for operand in ("arg1", "arg2")] + [op.text]
            runs[op.get("arg1"), tool, *grid][number] = [moved(parse(text), 4096 * number) for text in texts]
    return runs


def covered(pieces, by):
    near = shape("POLYGON EMPTY")
    for other in by:
        near = near.Union(other.Buffer(1e-4, 2))
    return all(near.Contains(piece) for piece in pieces)


def same_sets(ours, theirs):
    return covered(ours, theirs) and covered(theirs, ours)


def areas_among(pieces):
    return [piece for piece in pieces if piece.GetDimension() == 2]


# The cases that differ by the rules in docs/migrating.md.
DIFFERENT = {"TestNGOverlayAPrec": {1, 2, 3, 7, 12}, "TestNGOverlayPPrec": {3, 4}}


@pytest.mark.parametrize(
    "name",
    [
        *(f"TestOverlay{kinds}" for kinds in ("AA", "LA", "LL", "PA", "PL", "PP", "Empty")),
        *(f"TestNGOverlay{kinds}" for kinds in ("A", "L", "P", "GC", "Empty", "APrec", "LPrec", "PPrec")),
    ],
)
def test_point_sets_of_the_jts_cases(overlace, make_layer, corpus, name):
    different = set()
    for run, ((first, tool, *grid), cases) in enumerate(runs_of(corpus / f"xml/{name}.xml").items()):
        inputs = [
            make_layer(
                f"{side}{run}.gpkg", [(shapes[at], {side: number}) for number, shapes in cases.items()]
            )
            for at, side in enumerate("ab")
        ]
        result = overlace.result(tool, *inputs, *grid, "--keep-lower-dimensions")
        for number, (_, _, expected) in cases.items():
            ours = [part for row in result if number in row.values() for part in parts(row.shape)]
            assert all(part.IsValid() for part in ours)
            if not same_sets(ours, parts(expected)):
                different.add(number)
            if name == "TestNGOverlayAPrec":
                assert same_sets(areas_among(ours), areas_among(parts(expected))), (number, tool, first)
    assert different == DIFFERENT.get(name, set())


@pytest.mark.parametrize("name", ["geos-392-lines", "geos-527", "geos-1034", "pg-list"])
def test_lengths_of_unions_that_broke_geos(overlace, make_layer, corpus, name):
    file = ElementTree.parse(corpus / f"xml/TestOverlay-{name}.xml")
    cases = file.findall("case/test/op[@name='unionLength']/../..")
    assert cases
    for number, case in enumerate(cases):
        [row] = overlace.result("dissolve", make_layer(f"{number}.gpkg", [parse(case.findtext("a"))]))
        length = sum(
            (part.Boundary() if part.GetDimension() == 2 else part).Length() for part in parts(row.shape)
        )
        expected = float(case.findtext("test/op[@name='unionLength']"))
        assert length == pytest.approx(expected, abs=float(file.findtext("tolerance", "1e-6")))


def test_lines_that_broke_simple_noding(overlace, make_layer, corpus):
    case = ElementTree.parse(corpus / "xml/TestOverlay-gisse-345341-lines.xml").find("case")
    lines = {side: parse(case.findtext(side)) for side in "ab"}
    result = overlace.result(
        "union", *(make_layer(f"{side}.gpkg", [(lines[side], {side: 1})]) for side in "ab")
    )
    for side, line in lines.items():
        assert sum(row.shape.Length() for row in result if row[side]) == pytest.approx(
            line.Length(), rel=1e-7
        )


def test_verify_ends_with_status_3_where_geos_is_wrong(overlace, make_layer, corpus, tmp_path):
    case = ElementTree.parse(corpus / "xml/near-coincident.xml").find("case")
    inputs = [make_layer(f"{side}.gpkg", [parse(case.findtext(side))]).name for side in "ab"]
    log = overlace("union", *inputs, "out.gpkg", "--verify", "-q", status=3).stderr
    assert "verify: a.gpkg feature 1 with b.gpkg feature 1: area 0, but GEOS finds" in log
    assert len(read_layer(tmp_path / "out.gpkg")) == 2
