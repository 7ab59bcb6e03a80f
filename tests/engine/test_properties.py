"""What must hold on every program, tried on generated ones."""

import random
from collections import Counter

import pytest

from benchmarks.tuples import tuple_program
from slicelens.ir import ops
from slicelens.slicing.body import Body
from slicelens.slicing.chop import chop
from slicelens.slicing.executable import ExecutableSlicer
from slicelens.slicing.options import Options
from slicelens.slicing.program import Program
from slicelens.slicing.slicer import Slicer
from slicelens.slicing.traversal import Traversal
from tests.engine.programs import flat, generated, program_of, slicer_of, some_sites
from tests.engine.pushdown import exactly_reachable

DIRECTIONS = pytest.mark.parametrize("forward", [False, True], ids=["backward", "forward"])


@pytest.fixture(
    scope="module", params=[(each, n) for each in ("c", "java") for n in range(8)], ids=str
)
def program(request):
    return generated(*request.param)


def afresh(program):
    bodies = [Body(body.path, body.function, body.position) for body in program.bodies]
    return Program(bodies, program.types)


@DIRECTIONS
def test_al_equals_hrb_and_walks_no_more(program, forward):
    for site in some_sites(program, 1, 8):
        one = slicer_of(program, [site], forward=forward)
        two = slicer_of(program, [site], forward=forward, traversal="hrb")
        assert one.nodes == two.nodes
        assert one.edges_traversed <= two.edges_traversed


@DIRECTIONS
def test_al_walks_no_edge_twice_for_each_stack(program, forward):
    """A state's edges are walked when it is expanded."""
    expansions = Counter()
    regions = {}

    summaries = program.summaries(Options(forward=forward), lambda: None)

    def counting_walk(function):
        walk = summaries.new_walk(function)
        expand, unseen_bits = walk.expand, walk.unseen_bits

        def counted(node, stack):
            expansions[function, node, stack] += 1
            expand(node, stack)

        def checked(node, bits):
            new = unseen_bits(node, bits)
            assert not new & regions.get((function, node), 0)
            regions[function, node] = regions.get((function, node), 0) | new
            return new

        walk.expand, walk.unseen_bits = counted, checked
        return walk

    traversal = Traversal(summaries)
    traversal.walks.new_walk = counting_walk
    # Dependences that follow no call are not AL's: they may raise a tag late.
    traversal.shared.step = lambda: False
    traversal.add(some_sites(program, 2, 4))
    assert set(expansions.values()) == {1}


@DIRECTIONS
@pytest.mark.parametrize("function_scope", [False, True])
def test_a_union_in_any_order_equals_a_fresh_slice(program, forward, function_scope):
    options = {"forward": forward, "function_scope": function_scope}
    sites = some_sites(program, 3, 5)
    together = slicer_of(program, sites, **options).nodes
    apart = set().union(*(flat(slicer_of(program, [site], **options).nodes) for site in sites))
    assert flat(together) == apart
    for seed in range(3):
        union = Slicer(program, Options(**options))
        for site in random.Random(seed).sample(sites, len(sites)):
            union.add([site])
        assert union.nodes == together


def test_adding_a_criterion_again_walks_next_to_nothing(program):
    sites = [max(some_sites(program, 4, 8), key=lambda s: len(flat(slicer_of(program, [s]).nodes)))]
    slicer = slicer_of(program, sites)
    first = slicer.edges_traversed
    slicer.add(sites)
    assert slicer.edges_traversed - first < first / 4


@DIRECTIONS
def test_the_order_of_requests_changes_no_answer(program, forward):
    sites = some_sites(program, 5, 10)
    one, other = afresh(program), afresh(program)
    answers = [slicer_of(one, [site], forward=forward).nodes for site in sites]
    again = [slicer_of(other, [site], forward=forward).nodes for site in reversed(sites)]
    assert answers == again[::-1]


@DIRECTIONS
def test_fields_and_thinness_only_remove(program, forward):
    for site in some_sites(program, 6, 8):
        default = flat(slicer_of(program, [site], forward=forward).nodes)
        assert default <= flat(slicer_of(program, [site], forward=forward, fields=False).nodes)
        assert flat(slicer_of(program, [site], forward=forward, thin=True).nodes) <= default


def test_an_executable_slice_holds_the_slice(program):
    for site in some_sites(program, 7, 5):
        executable = ExecutableSlicer(program, Options())
        executable.add([site])
        assert flat(slicer_of(program, [site]).nodes) <= flat(executable.nodes)


def test_a_chop_lies_in_both_slices(program):
    for target in some_sites(program, 8, 5):
        backward = flat(slicer_of(program, [target]).nodes)
        source = random.Random(0).choice(sorted(backward))
        forward = flat(slicer_of(program, [source], forward=True).nodes)
        nodes, _ = chop(program, Options(), [source], [target])
        assert flat(nodes) <= (backward & forward) | {target}


def test_exact_within_ce_pdg_within_field_insensitive():
    gained = healed = 0
    for seed in range(40):
        program = program_of(tuple_program(seed))
        (index,) = (
            i for i, body in enumerate(program.bodies) if len(body.function.parameters) == 5
        )
        graph = program.summaries(Options(), lambda: None).linked(index).graph
        for node in (n for n in range(graph.size) if graph.ops[n] == ops.WRITE):
            exact = exactly_reachable(graph, node)
            ours = slicer_of(program, [(index, node)]).nodes[index]
            insensitive = slicer_of(program, [(index, node)], fields=False).nodes[index]
            assert exact <= ours <= insensitive
            gained += ours < insensitive
        healed += graph.automaton_runs > 0
    assert gained > 40
    assert healed > 10
