"""What a case says must be kept in the criterion's function, function scope keeps too."""

import pytest

from tests.support import check, read_case
from tests.test_cases import CASES


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.parent.name}/{case.name}")
def test_case(case):
    check(read_case(case), only_soundness=True, function_scope=True)
