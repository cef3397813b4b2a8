"""What QGIS loads: it registers the provider and, in a window, says when the program is missing."""
from typing import Any

from qgis.core import Qgis, QgsApplication
from qgis.PyQt.QtWidgets import QFileDialog, QMessageBox, QPushButton

from .provider import Provider


class Plugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.provider = Provider()

    def initProcessing(self) -> None:
        registry = QgsApplication.processingRegistry()
        if registry.providerById(self.provider.id()) is None:
            registry.addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        self.show_problem()

    def unload(self) -> None:
        QgsApplication.processingRegistry().removeProvider("overlace")

    def show_problem(self) -> None:
        if not self.provider.problem:
            return
        bar = self.iface.messageBar()
        message = bar.createMessage("Overlace", self.provider.problem)
        choose, explain = QPushButton("Choose the program…"), QPushButton("How to install it")
        choose.clicked.connect(lambda: self.choose_program(message))
        explain.clicked.connect(
            lambda: QMessageBox.information(bar, "Overlace", self.provider.warningMessage())
        )
        message.layout().addWidget(choose)
        message.layout().addWidget(explain)
        bar.pushWidget(message, Qgis.MessageLevel.Warning, 0)

    def choose_program(self, message: Any) -> None:
        path, _ = QFileDialog.getOpenFileName(self.iface.mainWindow(), "Choose the overlace program")
        if path:
            self.iface.messageBar().popWidget(message)
            self.provider.use_program(path)
            self.show_problem()
