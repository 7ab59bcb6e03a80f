"""The order in which a reader wants a slice's functions."""

import math
from typing import NamedTuple

from slicelens.ir.language import Unit
from slicelens.queries.results import FileSlice, Slice
from slicelens.slicing.options import GRADES


class RankedFunction(NamedTuple):
    file: FileSlice
    unit: Unit
    grade: str
    distance: int | None

    @property
    def description(self) -> str:
        """Such as "reach, 2 calls away, test"."""
        if self.distance is None:
            place = "no direct calls"
        elif self.distance:
            place = f"{self.distance} call{'s' * (self.distance != 1)} away"
        else:
            return "criterion"
        return f"{self.grade}, {place}{', test' * self.file.is_test}"


def ranked_functions(result: Slice) -> list[RankedFunction]:
    """The criteria's own come first and tests last. Between them the highest grade goes first, and
    within a grade the nearest."""
    functions = [
        RankedFunction(file, *each)
        for file in result.files
        for each in zip(file.functions, file.function_grades, file.distances, strict=True)
    ]
    own_files = {criterion.path for criterion in result.criteria}
    return sorted(
        functions,
        key=lambda each: (
            each.distance != 0,
            each.file.is_test,
            GRADES.index(each.grade),
            math.inf if each.distance is None else each.distance,
            each.file.document.path not in own_files,
        ),
    )
