"""Has CMake build the library and the program for pip. CMAKE_ARGS and CMAKE_BUILD_PARALLEL_LEVEL steer it."""

from __future__ import annotations

import os
import re
import shlex
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def run(self) -> None:
        # An editable install goes on using its build, so that one must outlast pip's temporary folder.
        build = ROOT / "build/editable" if self.editable_mode else Path(self.build_temp).resolve()
        package = build / "installed/overlace"
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        layout = ["-DOVERLACE_INSTALL_PYTHONDIR=.", "-DCMAKE_INSTALL_LIBDIR=overlace"]
        for words in (
            ["-S", str(ROOT), "-B", str(build), *layout, *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
            ["--build", str(build), "--config", "Release", "-j", jobs, "--target", "overlace", "overlace_c"],
            ["--install", str(build), "--prefix", str(package.parent), "--component", "runtime", "--strip"],
        ):
            try:
                subprocess.run(["cmake", *words], check=True)
            except (FileNotFoundError, subprocess.CalledProcessError) as error:
                raise SystemExit(
                    f"{error}\ndocs/linking.md lists the packages that the build needs."
                ) from None

        library = (package / (package / "library.txt").read_text().strip()).resolve()
        if self.editable_mode:
            (ROOT / "python/overlace/editable.txt").write_text(f"{library}\n", encoding="utf-8")
        else:
            self.copy_file(str(library), str(Path(self.build_lib, "overlace")))
            Path(self.build_lib, "overlace/library.txt").write_text(f"{library.name}\n")
        program = package.parent / "bin" / ("overlace.exe" if os.name == "nt" else "overlace")
        self.distribution.data_files = [("Scripts" if os.name == "nt" else "bin", [str(program)])]

    def get_outputs(self) -> list[str]:
        return []

    def get_output_mapping(self) -> dict[str, str]:
        return {}


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    """The library is loaded with ctypes, so only the platform matters."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=re.findall(r"project\(overlace VERSION ([\d.]+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("overlace.library", sources=[])],
    cmdclass={"build_ext": BuildWithCMake, "bdist_wheel": WheelForAnyPython},
)
