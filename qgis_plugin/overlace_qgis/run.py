"""What every run of an algorithm does: copy the layers that need it, and call the program."""
from __future__ import annotations

import shlex
import shutil
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingMultiStepFeedback,
    QgsProcessingUtils,
)
from qgis.PyQt.QtCore import QCoreApplication, QThread

from .inputs import Input
from .messages import Message
from .units import UNIT, UNIT_LABEL
from .values import Values

if TYPE_CHECKING:
    from .algorithm import Algorithm

VERIFY_DIFFERS = 3
SCRATCH_RESULT, SCRATCH_TABLE = "result.gpkg", "matches.csv"


class ProgramFailure(Exception):
    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class Steps(QgsProcessingMultiStepFeedback):  # type: ignore[misc]
    """Gives each step an equal share of the progress bar. Steps beyond the expected ones share the last."""

    def __init__(self, count: int, feedback: QgsProcessingFeedback) -> None:
        super().__init__(count, feedback)
        self.remaining = iter(range(count))

    def advance(self) -> Steps:
        if (step := next(self.remaining, None)) is not None:
            self.setCurrentStep(step)
        return self


class Run:
    """Make it in the layers' own thread. execute() can run in another."""

    def __init__(self, algorithm: Algorithm, inputs: list[Input], others: list[Input]) -> None:
        """`others` are the layers that options name."""
        if not inputs:
            raise QgsProcessingException("No input layer is given")
        self.algorithm, self.inputs, self.layers = algorithm, inputs, inputs + others

    def execute(self, values: Values, feedback: QgsProcessingFeedback) -> dict[str, Any]:
        self.values, self.feedback = values, feedback
        self.scratch = Path(tempfile.mkdtemp(prefix="overlace", dir=QgsProcessingUtils.tempFolder()))
        try:
            results = self.produce()
        except ProgramFailure as failure:
            # QGIS shows a traceback for any other class, even for a subclass of this one.
            raise QgsProcessingException(str(failure)) from failure
        except OSError as error:
            raise QgsProcessingException(f"Cannot run {self.algorithm.program.path}: {error}") from error
        finally:
            shutil.rmtree(self.scratch, ignore_errors=True)
        if feedback.isCanceled():
            return {}
        feedback.setProgress(100)
        return results

    def produce(self) -> dict[str, Any]:
        raise NotImplementedError

    def copy_layers(self, later_steps: int) -> Steps:
        """Gives the progress bar, with room for the steps that follow."""
        copies = [layer for layer in self.layers if self.needs_copy(layer)]
        steps = Steps(len(copies) + later_steps, self.feedback)
        for number, layer in enumerate(copies):
            self.feedback.setProgressText(f"Copying {layer.title}")
            crs = self.inputs[0].crs if self.qgis_reprojects(layer) else layer.crs
            layer.copy(self.scratch / f"input{number}.gpkg", crs, self.values.context, steps.advance())
        return steps

    def qgis_reprojects(self, layer: Input) -> bool:
        """Whether the project names a way into the first layer's CRS. Otherwise the program finds one."""
        return bool(self.values.context.transformContext().hasTransform(layer.crs, self.inputs[0].crs))

    def needs_copy(self, layer: Input) -> bool:
        # The program can be told the CRS of an input, but not that of an option's layer.
        untold_crs = layer.crs_is_overridden and layer not in self.inputs
        return layer.address is None or untold_crs or self.qgis_reprojects(layer)

    def call(self, words: list[str], feedback: QgsProcessingFeedback) -> None:
        def go_on(share: float) -> bool:
            feedback.setProgress(100 * share)
            # Batch mode and the console run algorithms in the window's own thread.
            if QThread.currentThread() == QCoreApplication.instance().thread():
                QCoreApplication.processEvents()
            return not feedback.isCanceled()

        def hear(line: str) -> None:
            message = wording.message(line)
            text = self.in_own_terms(message)
            if message.level == "error":
                errors.append(ProgramFailure(text, message.code))
            elif message.level == "warning":
                feedback.pushWarning(text)
            else:
                feedback.pushInfo(text)

        if feedback.isCanceled():
            return
        wording = self.algorithm.wording()
        errors: list[ProgramFailure] = []
        feedback.pushCommandInfo(shlex.join(["overlace", *words]))
        status = self.algorithm.program.run(words, self.scratch / "log.txt", hear, go_on)
        if feedback.isCanceled():
            return
        if status == VERIFY_DIFFERS and "--fail" in words:
            raise ProgramFailure("The layer has the faults that are counted above")
        elif status == VERIFY_DIFFERS:
            feedback.reportError("GEOS gives another result for the features named above")
        elif status != 0:
            raise errors[0] if errors else ProgramFailure(f"overlace ended abnormally, with status {status}")

    def in_own_terms(self, message: Message) -> str:
        """With the names that the user knows in place of those of our scratch files."""
        text = message.text.replace(f" to {self.scratch / SCRATCH_RESULT}", "")
        text = text.replace(f" to {self.scratch / SCRATCH_TABLE}", "")
        for layer in self.layers:
            if str(layer.address).startswith(str(self.scratch)):
                text = text.replace(str(layer.address), layer.title)
        if message.code == "in_degrees" and self.algorithm.parameterDefinition(UNIT) is not None:
            text += f". The unit is chosen in “{UNIT_LABEL}”"
        return text
