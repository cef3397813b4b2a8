"""The tutorial's saved model gives what its commands give."""

import re
import shlex
import shutil

import pytest
from qgis.core import QgsProcessingModelAlgorithm

from support.maps import ROOT, read_layer


def test_the_model_of_the_tutorial(project, overlace, sample_maps):
    import processing

    folder = shutil.copytree(sample_maps, overlace.folder, dirs_exist_ok=True)
    for command in re.findall(r"```sh\noverlace (.*?) --preview", (ROOT / "docs/tutorial.md").read_text()):
        overlace(*shlex.split(command))
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "docs/tutorial/study.model3"))
    outputs = {
        parameter.name(): str(folder / f"model_{parameter.description()}.gpkg")
        for parameter in model.destinationParameterDefinitions()
    }
    inputs = {"counties": str(folder / "counties.shp"), "rivers": str(folder / "rivers.gpkg")}
    processing.run(model, inputs | outputs)
    for name, key, field in [("shares", "fips", "percent"), ("web", "state", "length")]:
        found, expected = (read_layer(folder / f"{prefix}{name}.gpkg") for prefix in ("model_", ""))
        assert {row[key]: row[field] for row in found} == pytest.approx(
            {row[key]: row[field] for row in expected}
        )
        assert found.areas(key) == pytest.approx(expected.areas(key))
