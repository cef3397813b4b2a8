"""Finding the program, cancelling it, surviving it, and the ways to start an algorithm."""
import configparser
import json
import os
import subprocess
import sys
import time
import zipfile

import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
)
from qgis.PyQt.QtCore import QTimer
from support.maps import ROOT, box, read_layer
from support.qgis_layers import Log, areas, memory_layer
from support.qgis_profile import PLUGIN, Profile, plugin_zip


@pytest.fixture
def stand_in(overlace, tmp_path):
    """Makes a script that has the program's tool table, with changes, and runs `body` for a tool."""

    def make(body="", path=tmp_path / "stand in", change=lambda usage: None):
        usage = json.loads(overlace("--json-usage").stdout)
        change(usage)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(
            f"#!{sys.executable}\nimport os, signal, sys, time\n"
            f"if '--json-usage' in sys.argv: sys.exit(print({json.dumps(usage)!r}))\n{body}\n"
        )
        path.chmod(0o755)
        return str(path)

    return make


def cancel_in_background(algorithm, parameters, ready):
    """Runs it as the dialog does, and cancels once `ready(log)`. The seconds from then until it ends."""
    log, context, ended = Log(), QgsProcessingContext(), []
    task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, log)
    task.executed.connect(lambda succeeded, results: ended.append(succeeded))
    QgsApplication.taskManager().addTask(task)
    cancelled = None
    while not ended:
        QgsApplication.processEvents()
        time.sleep(0.005)
        if cancelled is None and ready(log):
            cancelled = time.monotonic()
            task.cancel()
    assert ended == [False] and log.errors == []
    return time.monotonic() - cancelled


def test_cancel_stops_the_program_and_keeps_an_earlier_output(provider, make_layer):
    count = 1500
    strips = [box(3 * i, 0, 3 * i + 1, 3 * count) for i in range(count)]
    strips += [box(0, 3 * i, 3 * count, 3 * i + 1) for i in range(count)]
    output = make_layer("out.gpkg", [box(0, 0, 1, 1)])
    parameters = {"INPUT": str(make_layer("strips.gpkg", strips)), "OUTPUT": str(output)}
    assert cancel_in_background(provider.algorithm("union"), parameters, lambda log: log.progress() > 0) < 1
    assert len(read_layer(output)) == 1


def test_cancel_while_a_layer_is_copied(provider):
    layer = memory_layer([], [(box(i, 0, i + 1, 1),) for i in range(20_000)])
    logs = []
    parameters = {"INPUT": layer, "OUTPUT": "memory:"}
    assert (
        cancel_in_background(
            provider.algorithm("union"), parameters, lambda log: logs.append(log) or log.progress() > 0
        )
        < 1
    )
    assert logs[0].command == ""


def test_a_program_that_does_not_stop_is_killed(provider, stand_in, plots, tmp_path):
    provider.use_program(
        stand_in(
            f"signal.signal(signal.SIGTERM, signal.SIG_IGN)\n"
            f"open({str(tmp_path / 'pid')!r}, 'w').write(str(os.getpid()))\n"
            "os.write(2, b'0...10...20'); time.sleep(60)"
        )
    )
    parameters = {"INPUT": str(plots), "OUTPUT": str(tmp_path / "out.gpkg")}
    assert cancel_in_background(provider.algorithm("union"), parameters, lambda log: log.progress() == 20) < 1
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_cancel_in_the_windows_own_thread(provider, stand_in, plots):
    provider.use_program(stand_in("time.sleep(60); sys.exit(1)"))
    log = Log()
    QTimer.singleShot(0, log.cancel)
    results, _ = provider.algorithm("union").run(
        {"INPUT": str(plots), "OUTPUT": "memory:"}, QgsProcessingContext(), log
    )
    assert results == {} and log.command and log.errors == []


def test_a_warning_comes_while_the_program_runs(provider, stand_in, plots):
    warning = json.dumps({"level": "warning", "code": "new", "parts": ["mind ", {"option": "--grid"}]})
    printed = f"0...10.\n{warning}\nfrom a library\n..20"
    provider.use_program(stand_in(f"os.write(2, {printed.encode()!r}); time.sleep(60)"))
    logs, parameters = [], {"INPUT": str(plots), "OUTPUT": str(plots.with_name("out.gpkg"))}
    cancel_in_background(
        provider.algorithm("union"), parameters, lambda log: logs.append(log) or log.progress() == 20
    )
    assert logs[0].warnings == ["mind “Grid size”", "from a library"]


def test_a_crash_is_only_an_error(provider, stand_in, run, plots):
    provider.use_program(stand_in("os.kill(os.getpid(), signal.SIGKILL)"))
    with pytest.raises(QgsProcessingException, match="ended abnormally"):
        run("union", INPUT=plots)
    os.remove(provider.algorithm("union").program.path)
    with pytest.raises(QgsProcessingException, match="Cannot run .*stand in"):
        run("union", INPUT=plots)


def test_a_later_tool_appears(provider, stand_in):
    def add_tool(usage):
        option = {
            "name": "--new-thing",
            "type": "unheard of",
            "help": "New",
            "required": False,
            "advanced": False,
        }
        usage["tools"].append(
            {**usage["tools"][0], "name": "later", "group": "Novelties", "options": [option]}
        )

    provider.use_program(stand_in(change=add_tool))
    assert provider.algorithm("later").parameterDefinition("NEW_THING").type() == "string"


def test_without_a_usable_program_it_says_how_to_install(provider, stand_in, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    newer = stand_in(change=lambda usage: usage.update(version="2.0.0"))
    older = stand_in(path=tmp_path / "older", change=lambda usage: usage.update(common_options=[]))
    for setting, cause in [
        (older, "older than this plugin needs"),
        ("", "was not found"),
        (newer, "is version 2.0.0"),
        (str(tmp_path), "Cannot run"),
        (sys.executable, "does not answer as overlace"),
    ]:
        provider.use_program(setting)
        assert provider.algorithms() == [] and cause in provider.warningMessage()
        assert "Install Overlace 1.x" in provider.warningMessage()


def test_the_program_beside_the_plugin_goes_before_path(provider, stand_in, monkeypatch, tmp_path):
    folder = tmp_path / "prefix/share/qgis/python/plugins" / PLUGIN
    monkeypatch.setattr(sys.modules[f"{PLUGIN}.program"], "FOLDER", folder)
    monkeypatch.setenv("PATH", str(tmp_path / "path"))
    for place in (tmp_path / "path", tmp_path / "prefix/bin", folder):
        path = stand_in(path=place / "overlace")
        provider.use_program("")
        assert provider.algorithm("union").program.path == path


def test_in_a_model(project, plots, zone, tmp_path):
    import processing

    model, source = QgsProcessingModelAlgorithm("model"), QgsProcessingModelChildParameterSource
    for name, sources in [
        (
            "union",
            {"INPUT": source.fromStaticValue(str(plots)), "OVERLAY": source.fromStaticValue(str(zone))},
        ),
        (
            "dissolve",
            {"INPUT": source.fromChildOutput("union", "OUTPUT"), "FIELD": source.fromStaticValue(["zone"])},
        ),
    ]:
        child = QgsProcessingModelChildAlgorithm(f"overlace:{name}")
        child.setChildId(name)
        for parameter, value in sources.items():
            child.addParameterSources(parameter, [value])
        model.addChildAlgorithm(child)
    output = QgsProcessingModelOutput("zones")
    output.setChildId("dissolve")
    output.setChildOutputName("OUTPUT")
    model.childAlgorithm("dissolve").setModelOutputs({"zones": output})
    model.updateDestinationParameters()
    # Like one saved with an earlier release, it does not set the later parameters.
    assert model.validate() == (True, [])
    result = processing.run(model, {"dissolve:zones": "TEMPORARY_OUTPUT"})["dissolve:zones"]
    assert areas(result, "zone") == {"z": 48, None: 6}


def test_in_qgis_process(program_path, plots, zone, tmp_path):
    profile = Profile(tmp_path / "qgis", program_path).with_plugin()
    command = profile.process_command(
        "overlace:union",
        INPUT=plots,
        OVERLAY=zone,
        OUTPUT="out.gpkg",
        MEASURE="true",
        GAPS="false",
        TOLERANCE="0.01",
        OVERLAPS="0",
    )
    done = subprocess.run(
        command, env={**os.environ, **profile.environment}, cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0 and "wrote 7 rows" in done.stdout, done.stdout + done.stderr
    assert sum(row["area"] for row in read_layer(tmp_path / "out.gpkg")) == 54


def test_the_zip_has_what_the_plugin_repository_asks_for(program_path, overlace):
    archive = zipfile.ZipFile(plugin_zip(program_path))
    metadata = configparser.ConfigParser()
    metadata.read_string(archive.read(f"{PLUGIN}/metadata.txt").decode())
    general = metadata["general"]
    for key in (
        "name",
        "qgisMinimumVersion",
        "qgisMaximumVersion",  # without it, QGIS 4 refuses the plugin
        "description",
        "about",
        "author",
        "email",
        "repository",
        "tracker",
    ):
        assert general[key]
    assert overlace("--version").stdout == f"overlace {general['version']}\n"
    assert archive.read(f"{PLUGIN}/LICENSE") == (ROOT / "LICENSE").read_bytes()
    assert f"{PLUGIN}/{general['icon']}" in archive.namelist()
    assert all(name.startswith(f"{PLUGIN}/") and "__pycache__" not in name for name in archive.namelist())
    assert not any(b"PyQt5" in archive.read(name) for name in archive.namelist() if name.endswith(".py"))
