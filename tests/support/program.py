"""Running the command line."""
import itertools
import re
import subprocess

from support.maps import read_layer


class Program:
    def __init__(self, path, folder):
        self.path, self.folder = path, folder
        self.numbers = itertools.count()

    def __call__(self, *words, status=0, **options):
        """The finished process. Its exit status must be `status`, unless that is None."""
        command = [self.path, *map(str, words)]
        options = {"cwd": self.folder, "timeout": 300, **options}
        process = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", **options)
        # Wine sometimes says this of a thread that is still starting when its program ends.
        process.stderr = re.sub(r"wine client error:.*\n?", "", process.stderr)
        assert status is None or process.returncode == status, process.stderr
        return process

    def result(self, *words):
        """Runs a tool into a new GeoPackage and reads it. Its `log` is what the program said."""
        output = self.folder / f"result{next(self.numbers)}.gpkg"
        log = self(*words, output).stderr
        layer = read_layer(output)
        layer.log = log
        return layer

    def error(self, *words, status=2):
        """The one line with which the program refuses. It must leave the folder's names as they were."""
        before = sorted(self.folder.iterdir())
        lines = self(*words, "-q", status=status).stderr.splitlines()
        errors = [line for line in lines if not line.startswith("warning:")]
        assert len(errors) == 1, lines
        assert sorted(self.folder.iterdir()) == before
        return errors[0]
