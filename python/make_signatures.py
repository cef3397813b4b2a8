"""Writes the tools' signatures and docstrings for editors, which cannot see functions made on import."""

from __future__ import annotations

import inspect
import os
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
STUB = HERE / "overlace/_signatures.pyi"
HEAD = """\
# Written by make_signatures.py from the tool table.
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, Protocol

from typing_extensions import TypeAlias

class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = ...) -> object: ...

class HasGeometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...

class HasWkt(Protocol):
    def to_wkt(self) -> str: ...

Path: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = HasGeometry | ArrowStream | Path
Crs: TypeAlias = str | int | HasWkt
Progress: TypeAlias = Callable[[float], bool | None]
"""


class Code(str):
    """An annotation that a signature prints without quotes."""

    def __repr__(self) -> str:
        return str(self)


def declaration(function: Callable[..., Any]) -> str:
    signature = inspect.signature(function)
    parameters = [
        parameter.replace(annotation=Code(parameter.annotation))
        for parameter in signature.parameters.values()
    ]
    line = (
        f"def {function.__name__}{signature.replace(parameters=parameters, return_annotation=Code('Any'))}:"
    )
    # Lines break only before a parameter's name.
    words = [part.replace(" ", "\0") for part in line.split(", ")]
    head = textwrap.fill(
        ", ".join(words), 110, subsequent_indent="    ", break_on_hyphens=False, break_long_words=False
    )
    body = textwrap.indent(f'r"""{function.__doc__}\n"""', "    ")
    return f"{head}\n{body}\n".replace("\0", " ")


def signatures() -> str:
    from overlace._tools import functions

    made = functions()
    names = textwrap.fill(f"__all__ = {list(made)}".replace("'", '"'), 110, subsequent_indent="    ")
    return "\n".join([HEAD, names + "\n", *map(declaration, made.values())])


if __name__ == "__main__":
    os.environ.setdefault("OVERLACE_LIBRARY", str(HERE.parent / "build/release/lib/liboverlace.so"))
    STUB.write_text(signatures())
