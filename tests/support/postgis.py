"""A real PostGIS server on loopback."""
import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from osgeo import gdal

PASSWORD = "s3cret pa'ss"


def connection(port, password=PASSWORD):
    quoted = password.replace("'", r"\'")
    return f"PG:host=127.0.0.1 port={port} dbname=postgres user=tester password='{quoted}'"


@contextmanager
def server(statements):
    """Gives the port of a server that has run these statements."""
    programs = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    if not programs[-1]:
        pytest.skip("PostgreSQL is not installed")
    # PostgreSQL does not run as root, and its user cannot enter pytest's folders.
    owner = "postgres" if os.geteuid() == 0 else None
    with socket.socket() as probe, tempfile.TemporaryDirectory() as folder:

        def run(name, *words):
            command = [Path(programs[-1]).with_name(name), "-D", f"{folder}/data", *words]
            subprocess.run(command, check=True, user=owner, cwd=folder, stdout=subprocess.DEVNULL)

        probe.bind(("127.0.0.1", 0))
        number = probe.getsockname()[1]
        probe.close()
        if owner:
            shutil.chown(folder, owner)
        Path(folder, "password").write_text(PASSWORD)
        run("initdb", "-U", "tester", "-A", "password", "--pwfile=password", "-E", "UTF8", "--locale=C", "-N")
        settings = f"-c listen_addresses=127.0.0.1 -p {number} -c unix_socket_directories= -c fsync=off"
        run("pg_ctl", "start", "-w", "-l", "log", "-o", settings)
        try:
            database = gdal.OpenEx(connection(number), gdal.OF_VECTOR | gdal.OF_UPDATE)
            database.ExecuteSQL(f"CREATE EXTENSION postgis; {statements}")
            del database
            yield number
        finally:
            run("pg_ctl", "stop", "-m", "immediate")
