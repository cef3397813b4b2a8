"""Data and includes go one way through the whole tree."""
import re

import pytest
from support.maps import ROOT

# Each folder uses only itself and those before it.
PROCESSING = ["text", "diagnostics", "table", "options", "measuring", "request", "partitioning", "batches",
              "matching", "overlaying", "tools"]
DRIVER = ["crs", "layers", "report", "arrow", "preview", "mesh_files", "verify", "run"]
WAYS_IN = ["c_api", "ogr"]
OUTSIDE_LIBRARIES = r"(gdal|ogr|cpl|geos|proj|geodesic|sqlite3)[_.\w]*"


def includes_in(folder):
    for path in sorted((ROOT / folder).rglob("*.?pp")):
        for bracket, name in re.findall(r'^#\s*include ([<"])([^>"]+)', path.read_text(), re.MULTILINE):
            yield path, name, bracket == '"'


def test_every_folder_has_its_place():
    for library, folders in [("processing", PROCESSING), ("gdal_driver", DRIVER + WAYS_IN)]:
        assert sorted(folder.name for folder in (ROOT / library / "src").iterdir()) == sorted(folders)


@pytest.mark.parametrize("library", ["processing", "gdal_driver"])
def test_no_folder_includes_a_later_one(library):
    order = PROCESSING + DRIVER
    backwards = []
    for path, name, is_ours in includes_in(f"{library}/src"):
        own = path.relative_to(ROOT / library / "src").parts[0]
        earlier = order[:order.index(own)] if own in order else order
        # Nothing refers to a tool: each registers itself.
        allowed = {"overlace", own} | set(earlier) - {"tools"}
        if is_ours and name.split("/")[0] not in allowed:
            backwards.append(f"{path.relative_to(ROOT)} includes {name}")
    assert backwards == []


@pytest.mark.parametrize("folder", ["engine", "processing", "cli"])
def test_only_the_driver_includes_gdal_proj_or_geos(folder):
    assert [name for _, name, _ in includes_in(folder) if re.fullmatch(OUTSIDE_LIBRARIES, name)] == []


def test_the_engine_includes_only_itself():
    roots = [ROOT / "engine/src", ROOT / "engine/include"]
    assert [name for _, name, is_ours in includes_in("engine")
            if is_ours and not any((root / name).exists() for root in roots)] == []


@pytest.mark.parametrize("folder", ["processing", "gdal_driver", "cli"])
def test_the_engines_private_headers_stay_in_it(folder):
    assert [name for _, name, _ in includes_in(folder) if (ROOT / "engine/src" / name).exists()] == []


def test_installed_headers_include_no_internal_one():
    installed = [(path, name) for library in ["engine", "gdal_driver"]
                 for path, name, _ in includes_in(f"{library}/include") if "internal" not in path.parts]
    assert installed
    assert [path.name for path, name in installed if "internal/" in name] == []


def test_no_two_types_share_a_name():
    """The linker would keep the functions of one for both, which only inlining hides."""
    files = {}
    for folder in ("engine", "processing", "gdal_driver", "cli"):
        for path in sorted((ROOT / folder).rglob("*.?pp")):
            scopes = []
            for line in path.read_text().splitlines():
                if opened := re.match(r"namespace ([\w:]*) ?\{", line):
                    scopes.append(opened[1])
                elif line.startswith("}  // namespace"):
                    scopes.pop()
                elif (found := re.match(r"(?:struct|class) (\w+)(?: final)?(?: :.*)? \{", line)) and all(
                    scopes
                ):
                    files.setdefault("::".join([*scopes, found[1]]), []).append(path.name)
    assert len(files) > 100 and {name: paths for name, paths in files.items() if len(paths) > 1} == {}
