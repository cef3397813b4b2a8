"""The desktop under Xvfb, with a fresh profile. Screenshots are left in the test's folder."""
import json
import os
import socket
import subprocess
from pathlib import Path

from support.maps import read_layer
from support.qgis_profile import Profile, plugin_zip, qgis_command

# QGIS is told to fetch no news. Whatever it might still ask for ends at a socket that never answers.
OFFLINE = """[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[proxy]
proxyEnabled=true
proxyType=HttpProxy
proxyHost=127.0.0.1
proxyPort={port}
"""


def test_a_new_user_installs_the_zip_and_runs_a_union(program_path, sample_maps, overlace, tmp_path):
    plan = {"zip": str(plugin_zip(program_path)), "program": str(program_path), "maps": str(sample_maps)}
    with socket.create_server(("127.0.0.1", 0)) as dead_end:
        profile = Profile(tmp_path / "qgis", program_path, OFFLINE.format(port=dead_end.getsockname()[1]))
        # With an empty PATH, the plugin has to ask for the program.
        command = [
            "xvfb-run",
            "-a",
            "-s",
            "-screen 0 1440x860x24",
            "timeout",
            "300",
            "env",
            "PATH=",
            qgis_command("qgis"),
            "--nologo",
            "--noversioncheck",
            "--profiles-path",
            profile.root,
            "--code",
            Path(__file__).with_name("new_user.py"),
        ]
        environment = {**os.environ, "QT_QPA_PLATFORM": "xcb", "OVERLACE_TRIAL": json.dumps(plan)}
        subprocess.run(command, env=environment, cwd=tmp_path, check=True)
    seen = json.loads((tmp_path / "seen.json").read_text())
    assert "error" not in seen, seen["error"]
    assert "was not found" in seen["message"] and "Install Overlace" in seen["advice"]
    assert seen["rows"] == len(
        overlace.result("union", sample_maps / "counties.shp", sample_maps / "states.gpkg")
    )
    assert f"wrote {seen['rows']} rows" in seen["log"] and "(100%)" in seen["log"]
    for row, name in enumerate(["rivers.gpkg", "centres.shp"]):
        expected = overlace.result("clip", sample_maps / name, sample_maps / "states.gpkg")
        assert len(read_layer(tmp_path / f"batch{row}.gpkg")) == len(expected) > 0
