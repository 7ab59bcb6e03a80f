"""Every file or folder in a group of `tests/cases` is a case, labelled as `support.py` says."""

from pathlib import Path

import pytest

from tests.support import check, read_case

CASES = sorted((Path(__file__).parent / "cases").glob("*/*"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}/{case.name}")
def test_case(case):
    check(read_case(case))
