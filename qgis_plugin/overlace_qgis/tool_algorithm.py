"""A tool as a Processing algorithm, with a parameter for each input and option in its entry."""
from __future__ import annotations

import re
from typing import Any

from qgis.core import QgsProcessingOutputNumber, QgsProcessingParameterBoolean

from .algorithm import Algorithm
from .parameters import choices_of, input_parameters, label_of, option_parameter, output_parameters
from .program import Entry, Program
from .tool_run import ToolRun
from .twins import Twin
from .values import Values


class ToolAlgorithm(Algorithm):
    def __init__(self, program: Program, tool: Entry, twin: Twin) -> None:
        super().__init__(program, tool)
        self.twin = twin
        self.choices = choices_of(tool, program.usage["common_options"], twin)

    def createInstance(self) -> ToolAlgorithm:
        return type(self)(self.program, self.tool, self.twin)

    def name(self) -> str:
        return self.twin.name

    def start(self, values: Values) -> ToolRun:
        return ToolRun(self, values)

    def description(self) -> str:
        return self.in_own_words(self.tool["help"])

    def explanations(self) -> dict[str, str]:
        return {
            label_of(choice, self.tool["inputs"]): self.in_own_words(choice.option["help"])
            for choice in self.choices
            if not choice.option["advanced"] and choice.option["type"] not in ("flag", "field", "fields")
        }

    def in_own_words(self, text: str) -> str:
        """With the labels of parameters in place of the command line's options."""
        labels = {
            choice.option["name"]: label_of(choice, self.tool["inputs"]) for choice in self.choices[::-1]
        }
        return re.sub(
            r"(?<![\w-])--?[\w-]+",
            lambda word: f"“{labels[word[0]]}”" if word[0] in labels else word[0],
            text,
        )

    def initAlgorithm(self, configuration: Any = None) -> None:
        inputs = self.tool["inputs"]
        parameters = [parameter for entry in inputs for parameter in input_parameters(entry, self.twin)]
        if self.twin.keeps_fields:
            parameters.append(
                QgsProcessingParameterBoolean("KEEP_FIELDS", "Add the input's fields, empty", False)
            )
        parameters += [option_parameter(choice, inputs) for choice in self.choices]
        for parameter in parameters + output_parameters(self.tool, self.displayName()):
            self.addParameter(parameter)
        self.addOutput(QgsProcessingOutputNumber(self.twin.count_output, "Number of rows"))
