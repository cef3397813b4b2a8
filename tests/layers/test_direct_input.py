"""GeoJSON and WKT are parsed without GDAL, and give what GDAL gives."""
import itertools
import json
import random

import pytest
from osgeo import ogr
from support.direct import COPY, TELLING, THROUGH_GDAL, contents
from support.maps import read_layer

POINT = {"type": "Point", "coordinates": [1, 2]}
RING = [[0, 0], [9, 0], [9, 9.5], [0, 0]]
GEOMETRIES = [
    {"type": "Point", "coordinates": [0.1, -1e-7]},
    {"coordinates": [[0, 0], [1.25e1, 1]], "bbox": [0, 0, 12.5, 1], "type": "LineString"},
    {"type": "Polygon", "coordinates": [RING, [[5, 1], [8, 4], [8, 1], [5, 1]]]},
    {"type": "MultiPoint", "coordinates": [[0, 0], [1, 1]]},
    {"type": "multilinestring", "coordinates": [[[0, 0], [1, 1]], [], [[2, 2], [3, 3]]]},
    {"type": "MultiPolygon", "coordinates": [[RING], [[[x + 20, y] for x, y in RING]]]},
    {"type": "GeometryCollection", "geometries": [POINT, {"type": "Polygon", "coordinates": [RING]}]},
]


def feature(properties, geometry=POINT, **members):
    return {"type": "Feature", "properties": properties, "geometry": geometry, **members}


def collection(features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def at(x):
    return {"type": "Point", "coordinates": [x, 0]}


@pytest.fixture
def same_as_gdal(overlace, tmp_path):
    """Copies a text both ways, with its feature ids, and returns the direct copy's rows."""

    def compare(text, name="a.geojson"):
        (tmp_path / name).write_text(text)
        words = [*COPY, f"{name}|idfield=source_id", "-overwrite", *TELLING]
        assert "reads directly" in overlace(*words, "ours.sqlite").stderr
        log = overlace(*words, "gdals.sqlite", *THROUGH_GDAL, "-oo", "DATE_AS_STRING=NO").stderr
        assert "reads directly" not in log
        assert contents(tmp_path / "ours.sqlite") == contents(tmp_path / "gdals.sqlite")
        return read_layer(tmp_path / "ours.sqlite")

    return compare


def test_every_geometry(same_as_gdal):
    assert (
        len(same_as_gdal(collection([feature({"n": n}, shape) for n, shape in enumerate(GEOMETRIES)]))) == 7
    )


def test_heights_in_some_features_and_vertices(same_as_gdal):
    lines = [[[0, 0], [1, 1]], [[0, 0], [1, 1, 5]], [[0, 0, 1], [2, 2, 2]], [[3, 3], [4, 4]]]
    rows = same_as_gdal(
        collection([feature({}, {"type": "LineString", "coordinates": line}) for line in lines])
    )
    assert rows[1].shape.GetZ(1) == 5


def test_every_pair_of_kinds_in_one_field(same_as_gdal):
    kinds = [
        None,
        7,
        -(2**40),
        0.25,
        'é"\\\n😀',
        "2020-02-29",
        "2020-02-29T01:02:03.5+01:00",
        "01:02:03",
        [1, 2],
        [2**40],
        [1, 0.5],
        ["a"],
        {"a": [1, None]},
        [1, "a"],
        [[1]],
    ]
    pairs = list(itertools.product(kinds, repeat=2))
    rows = same_as_gdal(
        collection([feature({f"f{n}": pair[i] for n, pair in enumerate(pairs)}, at(i)) for i in (0, 1)])
    )
    assert len(rows.fields) == len(pairs) + 1 > 100


@pytest.mark.parametrize(
    "ids, values",
    [
        ([5, 3, 2**40], [{}] * 3),
        (["a", "b"], [{}] * 2),
        ([-1, 4], [{}] * 2),
        ([None, None], [{"id": 8}, {"id": 6}]),
        ([1, 2], [{"id": "x"}, {"id": "y"}]),
        (["a", "b"], [{"id": "x"}, {}]),
    ],
)
def test_feature_ids(same_as_gdal, ids, values):
    members = [{} if own is None else {"id": own} for own in ids]
    same_as_gdal(collection([feature(values[i], at(i), **members[i]) for i in range(len(ids))]))


def test_ids_that_repeat_or_are_missing_are_made_unique(overlace, tmp_path):
    """Older versions of GDAL repeat them."""
    members = [{"id": 1}, {"id": 1}, {}, {"id": 0}]
    (tmp_path / "a.geojson").write_text(
        collection([feature({"n": n}, at(n), **members[n]) for n in range(4)])
    )
    rows = overlace.result(*COPY, "a.geojson|idfield=source_id")
    assert {row["n"]: row["source_id"] for row in rows} == {0: 1, 1: 2, 2: 3, 3: 0}


@pytest.mark.parametrize(
    "name, text",
    [
        ("a.json", json.dumps(feature({"a": 1}, crs={"type": "name", "properties": {"name": "EPSG:28992"}}))),
        ("a.geojson", json.dumps(GEOMETRIES[2])),
        (
            "a.geojson",
            collection([feature({"a": 1})], crs={"type": "name", "properties": {"name": "EPSG:2154"}}),
        ),
        (
            "a.geojson",
            json.dumps(
                {"type": "FeatureCollection", "about": {"features": [1]}, "features": [feature({"}": "{"})]},
                indent=2,
            ),
        ),
        ("a.geojson", "\ufeff" + collection([feature(None), feature({"a": float("nan"), "b": "x"}, at(3))])),
        ("a.geojson", collection([feature({"a": "tab"})]).replace("tab", "t\tb")),
        ("a.geojson", collection([{"type": "Feature", "geometry": POINT, "name": "x", "n": 1}])),
        ("a.geojsonl", "\r\n\r\n".join(json.dumps(feature({"a": n}, at(n))) for n in range(3))),
        ("a.geojsons", "".join(f"\x1e{json.dumps(feature({'a': n}, at(n)), indent=1)}\n" for n in range(3))),
    ],
    ids=["feature", "geometry", "late crs", "indented", "nan", "raw tab", "no properties", "lines", "marks"],
)
def test_layouts(same_as_gdal, name, text):
    assert same_as_gdal(text, name)


@pytest.mark.parametrize("name", ["a.geojson", "a.geojsonl"])
def test_many_blocks_with_sparse_fields(same_as_gdal, name):
    draw = random.Random(1)
    features = [
        feature({key: '\\"{' * draw.randrange(99) for key in "abcdef" if draw.random() < 0.5}, at(n))
        for n in range(3000)
    ]
    features[2000]["properties"] |= {"late": 1.5, "long": "x" * 600_000}
    text = collection(features) if name == "a.geojson" else "\n".join(map(json.dumps, features))
    assert len(same_as_gdal(text, name)) == 3000


def test_text_in_one_field_leaves_the_dates_in_another(overlace, tmp_path):
    (tmp_path / "a.geojson").write_text(collection([feature({"parcel": "12/3/4", "day": "2020-01-02"})]))
    assert overlace.result("union", "a.geojson").fields == {"parcel": ogr.OFTString, "day": ogr.OFTDate}


def test_an_open_option_that_changes_values_goes_to_gdal(overlace, tmp_path):
    features = [
        feature({"a": {"b": 1}, "parcel": "12/3/4"}),
        feature({}, {"type": "Point", "coordinates": [1]}),
    ]
    (tmp_path / "a.geojson").write_text(collection(features))
    words = "union", "a.geojson", "-oo", "FLATTEN_NESTED_ATTRIBUTES=YES"
    assert "feature 1" in overlace.error(*words, "out.gpkg", status=1)
    assert [dict(row) for row in overlace.result(*words, "-skipfailures")] == [{"a_b": 1, "parcel": "12/3/4"}]


@pytest.mark.parametrize(
    "spoil", [lambda line: line[:40], lambda line: "oops", lambda line: line.replace(":", "")]
)
def test_a_damaged_line_costs_only_its_feature(overlace, tmp_path, spoil):
    lines = [json.dumps(feature({"n": n}, at(n))) for n in range(4)]
    lines[2] = spoil(lines[2])
    (tmp_path / "a.geojsonl").write_text("\n".join(lines))
    assert "feature 2" in overlace.error("union", "a.geojsonl", "out.gpkg", status=1)
    assert sorted(row["n"] for row in overlace.result("union", "a.geojsonl", "-skipfailures")) == [0, 1, 3]


@pytest.mark.parametrize("spoil", [lambda text: text[:-9], lambda text: text[:-1], lambda text: text + text])
def test_a_damaged_collection_is_read_only_on_request(overlace, tmp_path, spoil):
    (tmp_path / "a.geojson").write_text(spoil(collection([feature({"n": n}, at(n)) for n in range(3)])))
    assert "cut short or damaged" in overlace.error("union", "a.geojson", "out.gpkg", status=1)
    assert len(overlace.result("union", "a.geojson", "-skipfailures")) in (2, 3)


def test_a_collection_within_a_call_is_left_to_gdal(overlace, tmp_path):
    (tmp_path / "a.geojson").write_text(f"loadGeoJSON({collection([feature({'n': 7})])})")
    assert [row["n"] for row in overlace.result("union", "a.geojson")] == [7]


@pytest.mark.parametrize("start, cause", [("[", "a JSON array"), ("// exported\n[", "other text before")])
def test_json_that_is_no_geojson_is_named(overlace, tmp_path, start, cause):
    (tmp_path / "a.json").write_text(f"{start}{json.dumps(feature({}))}]")
    assert cause in overlace.error("union", "a.json", "out.gpkg", status=1)


def test_wkt(overlace, tmp_path):
    texts = [
        "POINT(1 2)",
        "POINT ZM (1e1 -2.5 .5 4.)",
        "LINESTRING M ( 0 0 1 , 1 1 2 )",
        "POINT (1 2 3)",
        "MULTIPOINT (0 0, 1 1)",
        "MULTIPOINT Z ((0 0 1),(1 1 2))",
        "multilinestring ((0 0,1 1),(2 2,3 3))",
        "MULTIPOLYGON (((0 0,9 0,9 9,0 0),(5 1,8 4,8 1,5 1)),EMPTY)",
        "POLYGON Z((0 0 1,0.1 0 1,1 1 1,0 0 1))",
    ]
    (tmp_path / "a.csv").write_text("n,WKT\n" + "".join(f'{n},"{text}"\n' for n, text in enumerate(texts)))
    assert (
        len(overlace.result(*COPY, "a.csv", *THROUGH_GDAL))
        == len(overlace.result(*COPY, "a.csv"))
        == len(texts)
    )
    assert contents(tmp_path / "result0.gpkg") == contents(tmp_path / "result1.gpkg")
