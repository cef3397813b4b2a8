import pytest

from support.installation import Installation, succeed


@pytest.fixture(scope="session")
def build_folder(program_path):
    return program_path.parents[1]


@pytest.fixture(scope="session")
def installed(build_folder, tmp_path_factory):
    """Installed, and then moved."""
    folder = tmp_path_factory.mktemp("installed")
    succeed("cmake", "--install", build_folder, "--prefix", folder / "first")
    return Installation((folder / "first").rename(folder / "moved prefix"))
