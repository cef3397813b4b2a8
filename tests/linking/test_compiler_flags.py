"""The engine does not compile with flags that would break its exact arithmetic."""
import subprocess

import pytest
from support.maps import ROOT


def compile_with(flag):
    source = ROOT / "engine/src/kernel/floating_point.cpp"
    return subprocess.run(["g++", "-fsyntax-only", flag, source], capture_output=True, text=True)


@pytest.mark.parametrize(
    "flag", ["-ffast-math", "-Ofast", "-ffinite-math-only", "-funsafe-math-optimizations"]
)
def test_fast_math_is_refused(flag):
    result = compile_with(flag)
    assert result.returncode != 0 and "needs IEEE arithmetic" in result.stderr


def test_ordinary_optimising_is_accepted():
    assert compile_with("-O3").returncode == 0
