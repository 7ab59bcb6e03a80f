"""The grade of a piece of code in a slice."""

from collections.abc import Sequence

from slicelens.indexing.linked_program import Site
from slicelens.queries.painting import Finding
from slicelens.slicing.options import CARRIED, REACH, VALUE


def highest_grade(finding: Finding, lit: Sequence[Site]) -> str:
    return best_graded(finding, lit)[0]


def best_graded(finding: Finding, lit: Sequence[Site]) -> tuple[str, Sequence[Site]]:
    """The highest grade among sites of the slice, and those that have it."""
    for grade, nodes in ((VALUE, finding.value), (REACH, finding.reach)):
        if found := [site for site in lit if site[1] in nodes.get(site[0], ())]:
            return grade, found
    return CARRIED, lit
