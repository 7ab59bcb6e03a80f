"""Every file or folder in a group of `tests/cases` is a case, labelled as `support.py` says."""

from pathlib import Path

import pytest

from tests.support import check, read_case, strip_labels

CASES = sorted((Path(__file__).parent / "cases").glob("*/*"))

# The cases that can have no `out` or `dim` label, as "group/name", each with the reason.
NOTHING_TO_DIM = {}


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}/{case.name}")
def test_case(case):
    check(read_case(case))


def test_every_case_has_code_that_must_be_dimmed():
    """Wholly or by half. Otherwise a bright slice of the whole program would pass it."""

    def kinds(case):
        return {label.kind for label in strip_labels(read_case(case))[1]}

    lacking = [
        f"{case.parent.name}/{case.name}"
        for case in CASES
        if not kinds(case) & {"out", "dim", "reach", "carried"}
    ]
    assert lacking == sorted(NOTHING_TO_DIM)
