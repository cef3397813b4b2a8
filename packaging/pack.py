"""Makes the archive, the wheel and the QGIS ZIPs from an installed bundle. scripts/package runs it."""
from __future__ import annotations

import argparse
import platform
import re
import shutil
import subprocess
import tempfile
import tomllib
import zipfile
from dataclasses import dataclass
from pathlib import Path

from wheel.wheelfile import WheelFile

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
VERSION = re.findall(r"project\(overlace VERSION ([\d.]+)", (ROOT / "CMakeLists.txt").read_text())[0]
PLUGIN = "overlace_qgis"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
# The libraries that every Linux with glibc has, and every Windows.
SYSTEM_LIBRARY = re.compile(
    r"lib(c|m|dl|rt|pthread)\.so\.\d|ld-linux.*"
    r"|(kernel32|msvcrt|advapi32|shell32|ole32|oleaut32|user32|ws2_32|psapi)\.dll",
    re.IGNORECASE,
)
# Code that a library has taken from others, with licences of its own.
INNER_LICENCES = {
    "gdal": [
        "frmts/png/libpng/LICENSE",
        "ogr/ogrsf_frmts/flatgeobuf/LICENSE",
        "ogr/ogrsf_frmts/flatgeobuf/flatbuffers/LICENSE",
        "ogr/ogrsf_frmts/geojson/libjson/COPYING",
        "port/LICENCE_minizip",
        "third_party/fast_float/LICENSE-MIT",
    ]
}

# Headers and the compiler's libraries come from the system that builds. Each has Debian's place, and others'.
SYSTEM_LICENCES = {
    "boost": ["doc/libboost1*-dev/copyright", "licenses/boost*/LICENSE*"],
    "flatbuffers": ["doc/libflatbuffers-dev/copyright", "licenses/flatbuffers*/LICENSE*"],
    "gcc-runtime": ["doc/gcc-[0-9]*-base/copyright", "licenses/*gcc*/*RUNTIME*"],
    "mingw-w64": ["doc/mingw-w64-common/copyright", "licenses/mingw*-crt/COPYING*"],
}


@dataclass(frozen=True)
class Bundle:
    folder: Path
    is_for_windows: bool

    @property
    def program(self) -> str:
        return "bin/overlace.exe" if self.is_for_windows else "bin/overlace"

    @property
    def library(self) -> str:
        return "bin/overlace.dll" if self.is_for_windows else f"lib/liboverlace.so.{VERSION.split('.')[0]}"

    @property
    def geos(self) -> str:
        return "bin/overlace_geos.dll" if self.is_for_windows else "lib/liboverlace_geos.so"

    def copy(self, binaries: list[str], to: Path) -> None:
        """These, with what they need to run and to be passed on."""
        for name in [*binaries, self.geos]:
            (to / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(self.folder / name, to / name)
        for name in ("share", "licences"):
            shutil.copytree(self.folder / name, to / name)

    def platform_tag(self) -> str:
        """From what the binaries ask of the system, which must be nothing that a user has to install."""
        tool = "x86_64-w64-mingw32-objdump" if self.is_for_windows else "objdump"
        command = [tool, "-p", self.program, self.library, self.geos]
        headers = subprocess.run(command, cwd=self.folder, check=True, capture_output=True, text=True).stdout
        for name in re.findall(r"(?:NEEDED|DLL Name:) +(\S+)", headers):
            if name != Path(self.geos).name and not SYSTEM_LIBRARY.fullmatch(name):
                raise SystemExit(f"The bundle needs {name}, which users may not have.")
        if self.is_for_windows:
            return "win_amd64"
        glibc = max(map(int, re.findall(r"GLIBC_2\.(\d+)", headers)))
        return f"manylinux_2_{glibc}_{platform.machine()}"


def pinned_sources(sources: Path) -> dict[str, Path]:
    rows = [
        line.split() for line in (HERE / "sources.txt").read_text().splitlines() if not line.startswith("#")
    ]
    return {name: sources / f"{name}-{version}" for name, version, *_ in rows}


def add_licences(bundle: Bundle, sources: Path) -> None:
    texts = {"overlace": [ROOT / "LICENSE"], "font": [ROOT / "gdal_driver/font/LICENSE"]}
    for name, source in pinned_sources(sources).items():
        if name != "sqlite":  # which is in the public domain
            own = min([*source.glob("LICENSE*"), *source.glob("COPYING")])
            texts[name] = [own, *(source / inner for inner in INNER_LICENCES.get(name, []))]
    for name, patterns in SYSTEM_LICENCES.items():
        if name == "mingw-w64" and not bundle.is_for_windows:
            continue
        found = next(filter(None, (sorted(Path("/usr/share").glob(pattern)) for pattern in patterns)), None)
        if not found:
            raise SystemExit(f"The licence of {name} is missing: /usr/share has no {' or '.join(patterns)}.")
        texts[name] = [file for file in found if file.parent == found[-1].parent]

    folder = bundle.folder / "licences"
    folder.mkdir()
    for name, files in texts.items():
        (folder / f"{name}.txt").write_bytes(b"\n\n".join(file.read_bytes() for file in files))
    for name in ("NOTICE.txt", "sources.txt"):
        shutil.copy(HERE / name, folder)


def wheel_metadata() -> str:
    lines = ["Metadata-Version: 2.1", f"Name: {PROJECT['name']}", f"Version: {VERSION}"]
    lines += [f"Summary: {PROJECT['description']}", f"License: {PROJECT['license']['text']}"]
    lines.append(f"Requires-Python: {PROJECT['requires-python']}")
    lines += [f"Requires-Dist: {need}" for need in PROJECT.get("dependencies", [])]
    for extra, needs in PROJECT["optional-dependencies"].items():
        lines += [
            f"Provides-Extra: {extra}",
            *(f"Requires-Dist: {need}; extra == '{extra}'" for need in needs),
        ]
    return "\n".join(lines) + "\n"


def entry_points() -> str:
    commands = {"overlace": "overlace_command:main", **PROJECT["scripts"]}
    return "[console_scripts]\n" + "".join(f"{name} = {function}\n" for name, function in commands.items())


def write_wheel(bundle: Bundle, tag: str, output: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        package, info = Path(folder, "overlace"), Path(folder, f"overlace-{VERSION}.dist-info")
        shutil.copytree(
            ROOT / "python/overlace", package, ignore=shutil.ignore_patterns("__pycache__", "*.txt")
        )
        bundle.copy([bundle.program, bundle.library], package / "bundle")
        (package / "library.txt").write_text(f"bundle/{bundle.library}\n")
        (package / "program.txt").write_text(f"bundle/{bundle.program}\n")
        shutil.copy(HERE / "overlace_command.py", folder)
        info.mkdir()
        shutil.copy(ROOT / "LICENSE", info)
        (info / "METADATA").write_text(wheel_metadata())
        (info / "WHEEL").write_text(
            f"Wheel-Version: 1.0\nGenerator: overlace\nRoot-Is-Purelib: false\nTag: py3-none-{tag}\n"
        )
        (info / "entry_points.txt").write_text(entry_points())
        with WheelFile(output / f"overlace-{VERSION}-py3-none-{tag}.whl", "w") as wheel:
            wheel.write_files(folder)


def write_plugin(bundle: Bundle, plain_zip: Path, stem: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        with zipfile.ZipFile(plain_zip) as plain:
            plain.extractall(folder)
        bundle.copy([bundle.program], Path(folder, PLUGIN))
        shutil.make_archive(str(stem), "zip", folder, PLUGIN)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", choices=["linux", "windows"])
    for name in ("bundle", "plain_zip", "sources", "output"):
        parser.add_argument(name, type=Path)
    given = parser.parse_args()
    bundle, output = Bundle(given.bundle, given.system == "windows"), given.output
    tag = bundle.platform_tag()
    add_licences(bundle, given.sources)
    output.mkdir(parents=True, exist_ok=True)

    ending = f"{VERSION}-{given.system}-{'x86_64' if bundle.is_for_windows else platform.machine()}"
    with tempfile.TemporaryDirectory() as folder:
        name = f"overlace-{ending}"
        shutil.copytree(bundle.folder, Path(folder, name), symlinks=True)
        shutil.make_archive(str(output / name), "zip" if bundle.is_for_windows else "gztar", folder, name)
    write_wheel(bundle, tag, output)
    write_plugin(bundle, given.plain_zip, output / f"{PLUGIN}-{ending}")
    shutil.copy(given.plain_zip, output / f"{PLUGIN}-{VERSION}.zip")
    # The LGPL asks that GEOS's source be offered in the same place as its binary.
    geos = pinned_sources(given.sources)["geos"]
    if not (output / f"{geos.name}-source.tar.gz").exists():
        shutil.make_archive(str(output / f"{geos.name}-source"), "gztar", geos.parent, geos.name)


if __name__ == "__main__":
    main()
