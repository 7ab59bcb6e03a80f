"""Our graph algorithms against networkx's."""

import random

import networkx
import pytest

from slicelens.graphs.algorithms import DominatorTree, components, reverse


@pytest.fixture(params=range(30))
def successors(request):
    chance = random.Random(request.param)
    size = chance.randint(2, 40)
    return [chance.sample(range(size), chance.randint(0, min(3, size))) for _ in range(size)]


def test_dominators(successors):
    expected = networkx.immediate_dominators(networkx.DiGraph(dict(enumerate(successors))), 0)
    parents = DominatorTree(successors, reverse(successors), 0).parent
    assert {v: parent for v, parent in enumerate(parents) if parent >= 0} == {**expected, 0: 0}


def test_components_come_after_what_they_reach(successors):
    found = components(successors)
    graph = networkx.DiGraph(dict(enumerate(successors)))
    expected = networkx.strongly_connected_components(graph)
    assert set(map(frozenset, found)) == set(map(frozenset, expected))
    position = {vertex: index for index, component in enumerate(found) for vertex in component}
    assert all(position[source] >= position[target] for source, target in graph.edges)
