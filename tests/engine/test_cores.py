"""Taking over a core changes no slice."""

import pytest

from slicelens.slicing import core_traversal
from slicelens.slicing.hubs import _commonest
from slicelens.slicing.options import Options
from slicelens.slicing.slicer import Slicer
from tests.engine.programs import generated, program_of, some_sites

PROGRAMS = [(language, seed) for language in ("c", "java") for seed in range(6)]


@pytest.fixture(autouse=True)
def everything_is_large(monkeypatch):
    monkeypatch.setattr(core_traversal, "LEAST_WALKS", 1)
    monkeypatch.setattr(core_traversal, "FIRST_BATCH", 1)


def library():
    """With no `main`, its functions depend on each other through what they leave behind."""
    lines = [f"int g{n};" for n in range(12)]
    lines += [
        f"int f{n}(int a) {{ if (a > g{(n + 1) % 9}) g{n} = a + g{(n * 5) % 12}; return g{n}; }}"
        for n in range(12)
    ]
    return program_of("\n".join(lines))


@pytest.mark.parametrize("forward", [False, True])
@pytest.mark.parametrize("thin", [False, True])
def test_slices_and_unions_are_the_same(forward, thin):
    options = Options(forward, thin)
    taken = 0
    for program in [library(), *(generated(*each) for each in PROGRAMS)]:
        union, plain_union = Slicer(program, options), Slicer(program, options, use_core=False)
        for site in some_sites(program, 1, 10):
            quick, plain = Slicer(program, options), Slicer(program, options, use_core=False)
            for each in (quick, plain, union, plain_union):
                each.add([site])
            assert quick.nodes == plain.nodes
            assert union.nodes == plain_union.nodes
            taken += any(each.traversal.walks.core for each in quick._passes.values())
    assert taken


def test_a_later_slice_walks_a_fraction_of_the_edges():
    program = library()
    counts = []
    for use_core in (True, True, False):
        each = Slicer(program, Options(), use_core=use_core)
        each.add([(12, len(program.bodies[12].function.ops) - 1)])
        counts.append(each.edges_of_whole_slice)
    assert counts[1] < counts[2] / 2


def test_the_commonest_regions_come_first():
    assert list(_commonest([0b0110, 0b0011, 0b0010, 0b1001, 0b0001, 0b0010])) == [1, 0, 3]
