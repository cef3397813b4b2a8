"""A fresh QGIS profile, for the tests and the benchmark."""
import os
import shutil
import zipfile

PLUGIN = "overlace_qgis"


def qgis_command(name):
    """Debian wraps its programs in scripts, and the one around qgis_process is broken."""
    return shutil.which(f"{name}.bin") or shutil.which(name)


def plugin_zip(program):
    path = program.parents[1] / f"{PLUGIN}.zip"
    assert path.exists(), f"build {path} first: its target is qgis_zip"
    return path


class Profile:
    def __init__(self, root, program, settings=""):
        """QGIS uses it, and finds the program on PATH, when it runs in `environment`."""
        self.root, self.program = root, program
        self.folder = root / "profiles/default"
        self.plugins = self.folder / "python/plugins"
        self.settings = self.folder / "QGIS/QGIS3.ini"
        self.settings.parent.mkdir(parents=True)
        self.settings.write_text(settings)
        self.environment = {
            "QGIS_CUSTOM_CONFIG_PATH": str(root),
            "QT_QPA_PLATFORM": "offscreen",
            "PATH": os.pathsep.join([str(program.parent), os.defpath]),
        }

    def with_plugin(self):
        zipfile.ZipFile(plugin_zip(self.program)).extractall(self.plugins)
        with self.settings.open("a") as settings:
            settings.write(f"[PythonPlugins]\n{PLUGIN}=true\n")
        return self

    def process_command(self, algorithm, **values):
        return [
            qgis_command("qgis_process"),
            "run",
            algorithm,
            "--",
            *(f"{name}={value}" for name, value in values.items()),
        ]
