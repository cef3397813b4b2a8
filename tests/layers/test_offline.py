"""Reading a local file asks no server, unless told to."""
import http.server
import json
import threading

import pytest

GML = """<wfs:FeatureCollection xmlns:wfs="http://www.opengis.net/wfs" xmlns:gml="http://www.opengis.net/gml"
 xmlns:m="urn:maps" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
 xmlns:xlink="http://www.w3.org/1999/xlink"
 xsi:schemaLocation="urn:maps {url}/wfs?SERVICE=WFS&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=m:site">
<gml:featureMember><m:site><m:owner xlink:href="{url}/owners.gml#o1"/>
<m:at><gml:Point srsName="{url}/crs"><gml:pos>1 2</gml:pos></gml:Point></m:at></m:site></gml:featureMember>
</wfs:FeatureCollection>"""
POINT = {"type": "Feature", "properties": {}, "geometry": {"type": "Point", "coordinates": [1, 2]}}


@pytest.fixture
def server(monkeypatch):
    """It has one map. `asked` lists the requests."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.asked.append(self.path)
            self.send_response(200 if self.path == "/a.geojson" else 404)
            self.end_headers()
            self.wfile.write(json.dumps(POINT).encode())

        do_HEAD = do_GET

        def log_message(self, *_):
            pass

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.asked, running.url = [], f"http://127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield running
        running.shutdown()


def virtual_layer(source, layer):
    return (f'<OGRVRTDataSource><OGRVRTLayer name="{layer}"><SrcDataSource>{source}</SrcDataSource>'
            "</OGRVRTLayer></OGRVRTDataSource>")


def test_a_schema_is_fetched_only_on_request(overlace, tmp_path, server):
    (tmp_path / "a.gml").write_text(GML.format(url=server.url))
    (tmp_path / "a.vrt").write_text(virtual_layer("a.gml", "site"))
    assert len(overlace.result("union", "a.gml")) == 1 and server.asked == []
    overlace("union", "a.gml", "o.gpkg", "-oo", "DOWNLOAD_SCHEMA=YES", status=None)
    assert "DescribeFeatureType" in server.asked[0]
    server.asked.clear()
    assert len(overlace.result("union", "a.vrt")) == 1 and server.asked == []


@pytest.mark.parametrize("prefix", ["", "/vsicurl/"])
def test_what_a_local_schema_includes_is_not_fetched(overlace, tmp_path, server, prefix):
    (tmp_path / "a.gml").write_text(GML.format(url=server.url))
    (tmp_path / "a.xsd").write_text('<schema xmlns="http://www.w3.org/2001/XMLSchema">'
                                    f'<include schemaLocation="{prefix}{server.url}/more.xsd"/></schema>')
    assert len(overlace.result("union", "a.gml")) == 1 and server.asked == []


def test_a_linked_crs_is_neither_fetched_nor_guessed(overlace, tmp_path, server):
    crs = {"type": "link", "properties": {"href": f"{server.url}/crs", "type": "ogcwkt"}}
    collection = {"type": "FeatureCollection", "crs": crs, "features": [POINT]}
    (tmp_path / "a.geojson").write_text(json.dumps(collection))
    rows = overlace.result("union", "a.geojson")
    assert len(rows) == 1 and server.asked == []
    assert "is not fetched" in rows.log and "has no CRS" in rows.log


def test_a_source_on_a_server_is_still_read(overlace, tmp_path, server):
    (tmp_path / "a.vrt").write_text(virtual_layer(f"{server.url}/a.geojson", "a"))
    (tmp_path / "b.geojson").write_text(json.dumps(POINT))
    assert len(overlace.result("intersection", "b.geojson", f"{server.url}/a.geojson")) == 1
    assert len(overlace.result("union", "a.vrt")) == 1
