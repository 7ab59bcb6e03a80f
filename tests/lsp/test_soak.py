"""After any sequence of edits, the answers are those of a fresh start."""

import shutil
from pathlib import Path

import pytest

from benchmarks.soak import soak

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("suffixes", [(".c", ".h"), (".java",)], ids=["c", "java"])
def test_soak(suffixes, tmp_path):
    root = Path(shutil.copytree(EXAMPLES, tmp_path / "examples"))
    paths = sorted(path for path in root.rglob("*") if path.suffix in suffixes)
    compared = soak(root, paths, seed=1, edits=120, every=15)
    assert [each.place for each in compared if not each.equal] == []
    assert sum(each.is_slice for each in compared) >= 20
