"""Finding the shared library, and the types of the functions in overlace/overlace.h that we call."""
import ctypes
import ctypes.util
import os
from ctypes import POINTER, c_char_p, c_double, c_int, c_void_p
from pathlib import Path

Progress = ctypes.CFUNCTYPE(c_int, c_double, c_void_p)


def locate() -> str:
    note = Path(__file__).resolve().with_name("library.txt")  # written when the package is installed
    if note.exists():
        return str(note.parent / note.read_text(encoding="utf-8").strip())
    editable = note.with_name("editable.txt")  # written by pip install --editable
    if editable.exists() and not os.environ.get("OVERLACE_LIBRARY"):
        return editable.read_text(encoding="utf-8").strip()
    return os.environ.get("OVERLACE_LIBRARY") or ctypes.util.find_library("overlace") or "liboverlace.so.1"


def binding_of(path: str) -> int:
    """A library that has its own GEOS must not call the one that QGIS or Shapely has already loaded."""
    has_own_geos = Path(path).with_name("liboverlace_geos.so").exists()
    return os.RTLD_DEEPBIND if has_own_geos else ctypes.DEFAULT_MODE


def load() -> ctypes.CDLL:
    path = locate()
    try:
        loaded = ctypes.CDLL(path, binding_of(path))
    except OSError as error:
        raise ImportError(f"cannot load Overlace's library: {error}") from None
    for name, result, *arguments in (
        ("version", c_char_p),
        ("usage", c_char_p),
        ("job_new", c_void_p),
        ("job_free", None, c_void_p),
        ("add_arrow", c_int, c_void_p, c_void_p),
        ("add_path", c_int, c_void_p, c_char_p),
        ("set_progress", c_int, c_void_p, Progress, c_void_p),
        ("run", c_int, c_void_p, POINTER(c_char_p)),
        ("combine", c_int, c_void_p, c_char_p),
        ("error", c_char_p, c_void_p),
        ("error_json", c_char_p, c_void_p),
        ("report", c_char_p, c_void_p),
        ("arrow_result", c_int, c_void_p, c_void_p),
    ):
        function = getattr(loaded, f"overlace_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


library = load()
