"""What must hold of the grades on every program, tried on generated ones."""

import random

import pytest

from slicelens.slicing import function_scope, slicer
from slicelens.slicing.options import Options
from slicelens.slicing.slicer import Slicer
from slicelens.slicing.traversal import Traversal
from tests.engine.programs import flat, generated, slicer_of, some_sites
from tests.support import check

DIRECTIONS = pytest.mark.parametrize("forward", [False, True], ids=["backward", "forward"])


@pytest.fixture(
    scope="module", params=[(each, n) for each in ("c", "java") for n in range(6)], ids=str
)
def program(request):
    return generated(*request.param)


def lit(program, nodes, unit=None):
    """Only what a user can see."""
    return {
        (function, node)
        for function, node in flat(nodes)
        if program.bodies[function].function.tokens[node] and (unit is None or function in unit)
    }


def ungraded(program, site, searches=True, **options):
    traversal = Traversal(program.summaries(Options(**options), lambda: None))
    if not searches:
        traversal.shared.step = lambda: False
    traversal.add([site])
    return traversal.nodes()


@DIRECTIONS
def test_grading_adds_nothing_to_the_slice(program, forward):
    for site in some_sites(program, 1, 12):
        if len(program.unit_of(site[0])) == 1:  # Calls of lambdas are approximated in their unit.
            graded = slicer_of(program, [site], forward=forward).nodes
            assert lit(program, graded) == lit(program, ungraded(program, site, forward=forward))


@DIRECTIONS
def test_both_scopes_agree_on_value_and_reach(program, forward):
    for site in some_sites(program, 2, 12):
        unit = program.unit_of(site[0])
        wide = slicer_of(program, [site], forward=forward).graded
        narrow = slicer_of(program, [site], forward=forward, function_scope=True).graded
        assert set(narrow.nodes) <= set(unit)
        assert lit(program, narrow.value) == lit(program, wide.value, unit)
        assert lit(program, narrow.reach) == lit(program, wide.reach, unit)


@DIRECTIONS
@pytest.mark.parametrize("thin", [False, True])
def test_function_scope_keeps_all_that_comes_back_through_calls(program, forward, thin):
    """A search of the whole program for stores ignores time and context, so it finds more. That
    function scope has enough of those is shown by running, in the soundness harness."""
    for site in some_sites(program, 3, 25):
        wide = ungraded(program, site, False, forward=forward, thin=thin)
        narrow = slicer_of(program, [site], forward=forward, thin=thin, function_scope=True).nodes
        assert lit(program, wide, program.unit_of(site[0])) <= lit(program, narrow)


@DIRECTIONS
@pytest.mark.parametrize("function_scope", [False, True])
def test_asking_for_a_grade_gives_that_grade(program, forward, function_scope):
    options = {"forward": forward, "function_scope": function_scope}
    for site in some_sites(program, 4, 6):
        whole = slicer_of(program, [site], **options).graded
        assert slicer_of(program, [site], grade="value", **options).nodes == whole.value
        assert slicer_of(program, [site], grade="reach", **options).nodes == whole.reach


@DIRECTIONS
@pytest.mark.parametrize("function_scope", [False, True])
def test_in_a_union_each_node_has_its_highest_grade(program, forward, function_scope):
    options = Options(forward=forward, function_scope=function_scope)
    sites = some_sites(program, 5, 5)
    apart = [slicer_of(program, [site], **options._asdict()).graded for site in sites]
    union = Slicer(program, options)
    for site in random.Random(0).sample(sites, len(sites)):
        union.add([site])
    for grade in ("value", "reach", "nodes"):
        expected = set().union(*(lit(program, getattr(each, grade)) for each in apart))
        assert lit(program, getattr(union.graded, grade)) == expected


@DIRECTIONS
def test_a_slice_grows_with_its_depth_until_nothing_is_left_out(program, forward):
    for site in some_sites(program, 6, 4):
        whole, before = slicer_of(program, [site], forward=forward).graded, set()
        for depth in range(30):
            part = slicer_of(program, [site], forward=forward, depth=depth).graded
            assert depth or set(part.nodes) <= set(program.unit_of(site[0]))
            assert before <= flat(part.nodes)
            before = flat(part.nodes)
            if not part.frontier:
                break
        assert lit(program, part.nodes) == lit(program, whole.nodes)
        assert lit(program, part.value) == lit(program, whole.value)


@pytest.mark.parametrize("grade", ["value", "reach"])
def test_a_long_function_loses_nothing_by_sharing_its_widest_guard(program, monkeypatch, grade):
    sites = some_sites(program, 4, 20)
    exact = [slicer_of(program, [site], function_scope=True, grade=grade).nodes for site in sites]
    monkeypatch.setattr(function_scope, "LONG_FUNCTION", 1)
    for site, nodes in zip(sites, exact, strict=True):
        shared = slicer_of(program, [site], function_scope=True, grade=grade).nodes
        unit = program.unit_of(site[0])
        if grade == "reach":
            assert lit(program, shared, unit) == lit(program, nodes, unit)
        else:
            assert lit(program, shared, unit) >= lit(program, nodes, unit)


def test_a_grade_that_spans_too_much_takes_in_the_slice_outside_the_unit(program, monkeypatch):
    sites = some_sites(program, 5, 8)
    exact = [slicer_of(program, [site]).graded for site in sites]
    monkeypatch.setattr(slicer, "MOST_FUNCTIONS_GRADED", 0)
    for site, before in zip(sites, exact, strict=True):
        after, unit = slicer_of(program, [site]).graded, program.unit_of(site[0])
        assert lit(program, after.reach, unit) == lit(program, before.reach, unit)
        outside = lit(program, after.nodes) - lit(program, after.nodes, unit)
        assert lit(program, after.reach) >= outside | lit(program, before.reach)
        assert slicer_of(program, [site], grade="reach").nodes == before.reach


def test_a_value_that_ignores_a_long_loop_does_not_take_it_in(monkeypatch):
    monkeypatch.setattr(function_scope, "LONG_FUNCTION", 1)
    check("""
        int run(const char *code, int limit) {
          int total = 0;
          while (*code) { //= reach
            switch (*code++) { //= reach
            case '+': total += 1; total *= 2; break; //= out`total += 1`
            case '-': total -= 1; total *= 3; break;
            default: {
              int twice = limit * 2; //= value
              total = twice; //= slice`twice`
            }
            }
          }
          return total;
        }
    """)
