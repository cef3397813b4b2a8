"""The provider: an algorithm for each tool that the program says it has."""
from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import Qgis, QgsMessageLog, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .buffer_twin import BufferAlgorithm
from .coverage_twins import CleanAlgorithm, ValidateAlgorithm
from .location_twins import LOCATION_TWINS
from .matches import MatchAlgorithm
from .program import FOLDER, HOW_TO_INSTALL, ProgramError, find_program
from .tool_algorithm import ToolAlgorithm
from .twins import twins_of

PROGRAM_SETTING = "OVERLACE_PROGRAM"
OWN_CLASSES = {
    "buffer": BufferAlgorithm,
    "coverageclean": CleanAlgorithm,
    "coveragevalidate": ValidateAlgorithm,
}


class Provider(QgsProcessingProvider):  # type: ignore[misc]
    # Why there are no algorithms.
    problem = ""
    version = ""

    def id(self) -> str:
        return "overlace"

    def name(self) -> str:
        return "Overlace"

    def svgIconPath(self) -> str:
        return str(FOLDER / "icon.svg")

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def versionInfo(self) -> str:
        return self.version

    def warningMessage(self) -> str:
        return f"{self.problem} {HOW_TO_INSTALL}" if self.problem else ""

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        label = "Path of the overlace program (empty: search for it)"
        setting = Setting(self.name(), PROGRAM_SETTING, label, "", valuetype=Setting.FILE)
        ProcessingConfig.addSetting(setting)
        setting.read()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(PROGRAM_SETTING)

    def use_program(self, path: str) -> None:
        ProcessingConfig.setSettingValue(PROGRAM_SETTING, path)
        self.refreshAlgorithms()

    def loadAlgorithms(self) -> None:
        self.problem = self.version = ""
        try:
            program = find_program(ProcessingConfig.getSetting(PROGRAM_SETTING) or "")
        except ProgramError as error:
            self.problem = str(error)
            # qgis_process prints only critical messages.
            QgsMessageLog.logMessage(self.warningMessage(), "Overlace", Qgis.MessageLevel.Critical)
            return
        self.version = program.usage["version"]
        for tool in program.usage["tools"]:
            for twin in twins_of(tool["name"]):
                self.addAlgorithm(OWN_CLASSES.get(twin.name, ToolAlgorithm)(program, tool, twin))
            for kind in LOCATION_TWINS:
                if kind.tool == tool["name"]:
                    self.addAlgorithm(MatchAlgorithm(program, tool, kind))
