"""A job of the C API. ctypes releases the GIL during every call."""
from __future__ import annotations

import ctypes
import json
import os
import threading
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any, Callable, Container, Optional, Sequence

from ._arrow import STREAM, Stream, capsule_pointer
from ._errors import Cancelled, Error, OverlaceWarning, UsageError
from ._library import Progress, library
from ._messages import in_own_words, warn_of_skipped

if TYPE_CHECKING:
    from ._arrays import Column

ProgressFunction = Callable[[float], Optional[bool]]


def interruptibly(work: Callable[[], int], raised: list[BaseException]) -> int:
    """Python hears Ctrl-C only in its main thread, which must therefore not be inside the library.

    An interruption is added to `raised`, and the work must then end by itself.
    """
    main = threading.main_thread()
    # Once the script has ended, its other threads and exit handlers run on but can start none.
    if threading.current_thread() is not main or not main.is_alive():
        return work()
    # The other thread holds on to the job, so that no interruption frees it too soon.
    with ThreadPoolExecutor(1) as thread:
        try:
            return thread.submit(work).result()
        except BaseException as interruption:
            raised.append(interruption)
            return 0


def tells(progress: ProgressFunction | None, share: float) -> bool:
    """Whether to go on."""
    answer = progress(share) if progress else None
    return answer is None or bool(answer)


def encoded(word: str) -> bytes:
    if "\0" in word:
        raise UsageError("a name or option holds a null character")
    return os.fsencode(word)


class Job:
    """With `keywords`, its messages are in the words of a function that has those, not the command line's."""

    def __init__(self, keywords: Container[str] | None = None) -> None:
        self.keywords = keywords
        # The caller's names for the inputs in memory, by the library's.
        self.names: dict[str, str] = {}
        self.inputs = 0
        self.error_code = ""
        self.handle = library.overlace_job_new()
        if not self.handle:
            raise MemoryError
        # Not at exit, when another thread may still be running the job.
        weakref.finalize(self, library.overlace_job_free, self.handle).atexit = False

    def text_of(self, diagnostic: dict[str, Any]) -> str:
        if self.keywords is None:
            return str(diagnostic["message"])
        return in_own_words(diagnostic, self.names, self.keywords)

    def check(self, status: int) -> None:
        if status == 0:
            return
        kind = {2: UsageError, 4: Cancelled}.get(status, Error)
        if text := library.overlace_error_json(self.handle).decode(errors="replace"):
            diagnostic = json.loads(text)
            self.error_code = diagnostic["code"]
            raise kind(self.text_of(diagnostic))
        raise kind(library.overlace_error(self.handle).decode(errors="replace"))

    def warn_of(self, report: dict[str, Any], stacklevel: int, codes: Container[str] | None = None) -> None:
        for diagnostic in report["diagnostics"]:
            if diagnostic["level"] == "warning" and (codes is None or diagnostic["code"] in codes):
                warnings.warn(self.text_of(diagnostic), OverlaceWarning, stacklevel=stacklevel + 1)
        warn_of_skipped(report, self.names, stacklevel + 1)

    def name_input(self, name: str) -> None:
        self.inputs += 1
        self.names[f"input {self.inputs}"] = name

    def add_path(self, path: Any) -> None:
        self.inputs += 1
        self.check(library.overlace_add_path(self.handle, encoded(os.fsdecode(path))))

    def add_stream(self, capsule: object, name: str) -> None:
        """A producer may be tied to the thread that made it, so this one reads it."""
        self.name_input(name)
        self.check(library.overlace_add_arrow(self.handle, capsule_pointer(capsule, STREAM)))

    def add_columns(self, columns: Sequence[Column], name: str) -> None:
        from ._arrays import LentStream

        self.name_input(name)
        lent = LentStream(columns)
        self.work(lambda: library.overlace_add_arrow(self.handle, ctypes.addressof(lent.stream)), None)

    def work(self, call: Callable[[], Any], progress: ProgressFunction | None) -> None:
        raised: list[BaseException] = []

        def tell(share: float, _: object) -> bool:
            try:
                return not raised and tells(progress, share)
            except BaseException as error:
                raised.append(error)
                return False

        self.callback = Progress(tell)
        self.check(library.overlace_set_progress(self.handle, self.callback, None))
        status = interruptibly(call, raised)
        if raised:
            raise raised[0]
        self.check(status)

    def run(self, words: Sequence[str], progress: ProgressFunction | None) -> dict[str, Any]:
        """Returns the report."""
        line = (ctypes.c_char_p * (len(words) + 1))(*map(encoded, words))
        self.work(lambda: library.overlace_run(self.handle, line), progress)
        report: dict[str, Any] = json.loads(library.overlace_report(self.handle).decode(errors="replace"))
        return report

    def combine(self, operation: str) -> None:
        self.work(lambda: library.overlace_combine(self.handle, operation.encode()), None)

    def result(self) -> Stream:
        stream = Stream()
        self.check(library.overlace_arrow_result(self.handle, ctypes.addressof(stream)))
        return stream
