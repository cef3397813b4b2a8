"""What a new user does in a real window. QGIS runs it with --code; see test_qgis_window.py."""
import json
import os
import time
import traceback
from pathlib import Path

import processing
import pyplugin_installer
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.gui import QgsProcessingToolboxTreeView
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDockWidget, QFileDialog, QMessageBox, QPushButton, QTextEdit
from qgis.utils import iface

PLAN = json.loads(os.environ["OVERLACE_TRIAL"])
window = iface.mainWindow()


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        yield


def screenshot(name):
    yield
    yield from wait_until(lambda: not iface.mapCanvas().isDrawing())
    yield
    QgsApplication.primaryScreen().grabWindow(0).save(f"{name}.png")


def install(seen):
    pyplugin_installer.instance().installFromZipFile(PLAN["zip"])
    yield from screenshot("installed")
    message = iface.messageBar().currentItem()
    seen["message"] = message.text()
    QFileDialog.getOpenFileName = lambda *_: (PLAN["program"], "")
    QMessageBox.information = lambda *texts: seen.update(advice=texts[-1])
    choose, explain = message.findChildren(QPushButton)
    explain.click()
    choose.click()


def union_from_the_dialog(seen):
    counties, states = (
        iface.addVectorLayer(f"{PLAN['maps']}/{name}", "", "ogr") for name in ("counties.shp", "states.gpkg")
    )
    yield
    toolbox = window.findChild(QgsProcessingToolboxTreeView)
    window.findChild(QDockWidget, "ProcessingToolbox").show()
    toolbox.setFilterString("overlace")
    dialog = processing.createAlgorithmDialog("overlace:union", {"INPUT": counties, "OVERLAY": states})
    dialog.setGeometry(300, 110, 820, 720)
    dialog.show()
    yield from screenshot("dialog")
    dialog.runButton().click()
    yield from wait_until(lambda: QgsProject.instance().mapLayersByName("Union"))
    yield from screenshot("log")
    seen["log"] = dialog.findChild(QTextEdit, "txtLog").toPlainText()
    seen["rows"] = QgsProject.instance().mapLayersByName("Union")[0].featureCount()
    dialog.close()
    yield from screenshot("result")


def batch():
    dialog = BatchAlgorithmDialog(
        QgsApplication.processingRegistry().createAlgorithmById("overlace:clip"), window
    )
    dialog.show()
    panel = dialog.mainWidget()
    panel.addRow()
    for row, name in enumerate(["rivers.gpkg", "centres.shp"]):
        values = {"INPUT": f"{PLAN['maps']}/{name}", "OVERLAY": f"{PLAN['maps']}/states.gpkg"}
        for parameter, value in values.items():
            wrapper = panel.wrappers[row][panel.parameter_to_column[parameter]]
            wrapper.setParameterValue(value, QgsProcessingContext())
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"]).setValue(
            str(Path.cwd() / f"batch{row}.gpkg")
        )
    yield from screenshot("batch")
    dialog.runButton().click()
    # A newer QGIS runs them in the background.
    log = dialog.findChild(QTextEdit, "txtLog")
    yield from wait_until(lambda: "Batch execution completed" in log.toPlainText())


def trial(seen):
    window.setGeometry(0, 0, 1440, 860)
    yield from install(seen)
    yield from union_from_the_dialog(seen)
    yield from batch()


def step(steps, seen):
    """Goes on to the next `yield`, and lets the window work in between."""
    try:
        next(steps)
        QTimer.singleShot(200, lambda: step(steps, seen))
        return
    except StopIteration:
        pass
    except Exception:
        seen["error"] = traceback.format_exc()
    Path("seen.json").write_text(json.dumps(seen))
    os._exit(0)


findings = {}
QTimer.singleShot(0, lambda: step(trial(findings), findings))
