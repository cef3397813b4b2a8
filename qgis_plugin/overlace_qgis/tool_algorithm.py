"""A tool as a Processing algorithm, with a parameter for each input and option in its entry."""
from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
)

from .algorithm import Algorithm
from .parameters import (
    QUANTITIES,
    choices_of,
    input_parameters,
    label_of,
    option_parameter,
    output_parameters,
)
from .program import Entry, Program
from .tool_run import ToolRun
from .twins import Twin
from .units import unit_parameter
from .values import Values


class ToolAlgorithm(Algorithm):
    run_class = ToolRun

    def __init__(self, program: Program, tool: Entry, twin: Twin) -> None:
        super().__init__(program, twin.entry_of(tool))
        self.twin = twin
        self.choices = choices_of(self.tool, program.usage["common_options"], twin)

    def createInstance(self) -> ToolAlgorithm:
        return type(self)(self.program, self.tool, self.twin)

    def name(self) -> str:
        return self.twin.name

    def start(self, values: Values) -> ToolRun:
        return self.run_class(self, values)

    def description(self) -> str:
        return self.wording().help(self.tool["help"])

    def explanations(self) -> dict[str, str]:
        return {
            label_of(choice, self.tool["inputs"]): self.wording().help(choice.option["help"])
            for choice in self.choices
            if not choice.option["advanced"] and choice.option["type"] not in ("flag", "field", "fields")
        }

    def labels(self) -> dict[str, str]:
        return {choice.option["name"]: label_of(choice, self.tool["inputs"]) for choice in self.choices[::-1]}

    def initAlgorithm(self, configuration: Any = None) -> None:
        inputs = [it for entry in self.tool["inputs"] for it in input_parameters(entry, self.twin)]
        for parameter in inputs + self.option_parameters():
            # The designer calls a model invalid if it lacks a mandatory parameter, even one with a default.
            # A model that was saved before a parameter was added must stay valid.
            if parameter.defaultValue() is not None and parameter.type() in ("boolean", "enum"):
                parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagOptional)
            self.addParameter(parameter)
        self.add_outputs()
        self.addOutput(QgsProcessingOutputNumber(self.twin.count_output, "Number of rows"))

    def option_parameters(self) -> list[QgsProcessingParameterDefinition]:
        parameters, wording = [], self.wording()
        if self.twin.keeps_fields:
            label = "Add the input's fields, empty"
            parameters.append(QgsProcessingParameterBoolean("KEEP_FIELDS", label, False))
        for choice in self.choices:
            parameters.append(option_parameter(choice, self.tool["inputs"]))
            parameters[-1].setHelp(wording.help(choice.option["help"]))
        if any(option["type"] in QUANTITIES for option in self.tool["options"]):
            parameters.append(unit_parameter())
        return parameters

    def add_outputs(self) -> None:
        for parameter in output_parameters(self.tool, self.displayName()):
            self.addParameter(parameter)
