"""Each folder of the driver uses only those before it."""
import re

from support.maps import ROOT

ORDER = ["crs", "layers", "job", "preview", "verify", "parts", "run", "overlays", "meshes",
         "queries", "tools"]
WAYS_IN = ["cli", "c_api", "ogr", "manual"]


def test_no_folder_includes_a_later_one():
    sources = ROOT / "gdal_driver/src"
    assert sorted(folder.name for folder in sources.iterdir()) == sorted(ORDER + WAYS_IN)
    backwards = []
    for path in sources.rglob("*.?pp"):
        own = path.relative_to(sources).parts[0]
        allowed = ORDER[:ORDER.index(own if own in ORDER else "tools")] + [own]
        used = set(re.findall(r'#include "(\w+)/', path.read_text())) & set(ORDER + WAYS_IN)
        backwards += [f"{path.relative_to(sources)} uses {folder}" for folder in used - set(allowed)]
    assert backwards == []
