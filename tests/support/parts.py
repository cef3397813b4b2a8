"""Running a job whole and in parts."""
import json

import pytest

from support.rows import exact_rows

TINY = "200KB"


def compare(overlace, *words, memory=TINY, least_parts=4):
    """Runs whole and in parts, and returns the rows and the report of the latter."""
    results = []
    for name, limit in (("whole", []), ("parts", ["--memory", memory])):
        output, report = overlace.folder / f"{name}.gpkg", overlace.folder / f"{name}.json"
        overlace(*words, output, "-nln", "rows", "-overwrite", "--report", report, *limit)
        results.append((exact_rows(output), json.loads(report.read_text())))
    (whole, whole_report), (divided, report) = results
    assert whole_report["parts"] == 0 and report["parts"] >= least_parts
    assert divided == whole
    assert report["grid"] == whole_report["grid"]
    # Inputs are read side by side, so their warnings come in any order.
    assert sorted(report["warnings"]) == sorted(whole_report["warnings"])
    for got, expected in zip(report["inputs"], whole_report["inputs"]):
        for measure, amounts in expected.pop("balance").items():
            found = got["balance"].pop(measure)
            assert found["in_result"] == pytest.approx(amounts["in_result"])
            assert found["read"] == pytest.approx(amounts["read"]) or got["repaired"]
        assert got.pop("balance") == {} and got == expected
    return divided.rows, report
