"""One real QGIS for the whole session, with the plugin from its ZIP."""
import gc
import os
import sys
from pathlib import Path
from unittest import mock

import pytest
import qgis.utils
from osgeo import ogr
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt import sip
from support.maps import box
from support.qgis_layers import Log, open_layer
from support.qgis_profile import PLUGIN, Profile


@pytest.fixture(scope="session")
def application(tmp_path_factory, program_path):
    profile = Profile(tmp_path_factory.mktemp("qgis"), program_path).with_plugin()
    with mock.patch.dict(os.environ, profile.environment):
        application = QgsApplication([], True)
        application.initQgis()
        sys.path += [str(Path(QgsApplication.pkgDataPath(), "python/plugins")), str(profile.plugins)]
        from processing.core.Processing import Processing

        Processing.initialize()
        assert qgis.utils.loadPlugin(PLUGIN) and qgis.utils.startProcessingPlugin(PLUGIN)
        qgis.utils.plugins[PLUGIN].provider.use_program(str(program_path))
    yield application
    # Tracebacks keep some layers alive, and one that outlives QGIS crashes the interpreter at its exit.
    for layer in [it for it in gc.get_objects() if type(it) is QgsVectorLayer]:
        if not sip.isdeleted(layer) and sip.ispyowned(layer):
            sip.delete(layer)
    gc.collect()
    application.exitQgis()


@pytest.fixture
def provider(application, program_path):
    provider = qgis.utils.plugins[PLUGIN].provider
    yield provider
    provider.use_program(str(program_path))


@pytest.fixture
def project(application):
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def run(project):
    """processing.run() as a script calls it. It gives OUTPUT as a layer, with the `log` and all `results`."""
    import processing

    def run(name, context=None, **parameters):
        parameters = {key: str(it) if isinstance(it, Path) else it for key, it in parameters.items()}
        log = Log()
        results = processing.run(
            name if ":" in name else f"overlace:{name}",
            {"OUTPUT": "TEMPORARY_OUTPUT", **parameters},
            feedback=log,
            context=context,
        )
        layer = open_layer(results["OUTPUT"]) if isinstance(results["OUTPUT"], str) else results["OUTPUT"]
        layer.log, layer.results = log, results
        return layer

    return run


@pytest.fixture
def plots(make_layer):
    """Three plots, of which `zone` covers 2, 4 and 6 square metres."""
    rows = [
        (box(2 * i, 0, 2 * i + 2, i + 2), {"plot": name, "value": 10.0 * (i + 1)})
        for i, name in enumerate("abc")
    ]
    return make_layer("plots.gpkg", rows, geometry_type=ogr.wkbPolygon)


@pytest.fixture
def zone(make_layer):
    return make_layer(
        "zone.shp", [(box(0, 1, 6, 9), {"zone": "z", "value": 96.0})], geometry_type=ogr.wkbPolygon
    )
