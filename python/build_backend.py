"""How pip builds Overlace (PEP 517): CMake does the work, and this packs what it installs.

It needs no other Python package, so that pip needs no index. The environment variables CMAKE_ARGS,
CMAKE_GENERATOR, CMAKE_BUILD_PARALLEL_LEVEL and CXXFLAGS steer the build.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import shlex
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VERSION = re.findall(r"project\(overlace VERSION ([\d.]+)", (ROOT / "CMakeLists.txt").read_text())[0]
NAME = f"overlace-{VERSION}"
METADATA = f"""\
Metadata-Version: 2.1
Name: overlace
Version: {VERSION}
Summary: Exact, fast map overlay
License: MIT
Requires-Python: >=3.9
Provides-Extra: geopandas
Requires-Dist: geopandas>=0.12; extra == "geopandas"
Provides-Extra: dask
Requires-Dist: distributed>=2022.12; extra == "dask"
"""


def install_into(prefix: Path, build: Path) -> None:
    """Lays the runtime files down as a wheel has them, with the library inside the package."""
    scripts = f"{NAME}.data/scripts"
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    layout = ["-DOVERLACE_INSTALL_PYTHONDIR=.", "-DCMAKE_INSTALL_LIBDIR=overlace",
              "-DOVERLACE_PYTHON:STRING=python",  # pip puts its own interpreter in place of #!python
              f"-DCMAKE_INSTALL_BINDIR={'overlace' if os.name == 'nt' else scripts}"]
    for words in (
        ["-S", str(ROOT), "-B", str(build), *layout, *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
        ["--build", str(build), "--config", "Release", "-j", jobs, "--target", "overlace", "overlace_c"],
        ["--install", str(build), "--prefix", str(prefix), "--component", "runtime", "--strip"],
    ):
        try:
            subprocess.run(["cmake", *words], check=True)
        except (FileNotFoundError, subprocess.CalledProcessError) as error:
            raise SystemExit(f"{error}\ndocs/linking.md lists the packages that the build needs.") from None


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    with tempfile.TemporaryDirectory() as folder:
        prefix = Path(folder, "prefix")
        install_into(prefix, Path(folder, "build"))
        info = prefix / f"{NAME}.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(METADATA)
        (info / "LICENSE").write_bytes((ROOT / "LICENSE").read_bytes())
        (info / "WHEEL").write_text(f"Wheel-Version: 1.0\nRoot-Is-Purelib: false\nTag: {tag}\n")
        files = [path for path in sorted(prefix.rglob("*")) if path.is_file() and not path.is_symlink()]
        names = {path.relative_to(prefix).as_posix(): path for path in files}
        with zipfile.ZipFile(Path(wheel_directory, f"{NAME}-{tag}.whl"), "w", zipfile.ZIP_DEFLATED) as wheel:
            for name, path in names.items():
                wheel.write(path, name)
            record = "".join(record_line(name, path.read_bytes()) for name, path in names.items())
            wheel.writestr(f"{info.name}/RECORD", f"{record}{info.name}/RECORD,,\n")
    return f"{NAME}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    tracked = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, capture_output=True).stdout
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive:
        for name in os.fsdecode(tracked).split("\0")[:-1]:
            archive.add(ROOT / name, f"{NAME}/{name}")
        entry = tarfile.TarInfo(f"{NAME}/PKG-INFO")
        entry.size = len(METADATA)
        archive.addfile(entry, io.BytesIO(METADATA.encode()))
    return f"{NAME}.tar.gz"
