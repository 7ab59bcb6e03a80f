"""What must hold of every chain, tried on generated programs."""

import random

import pytest

from slicelens.explanations import chains
from slicelens.explanations.chains import find_chain
from slicelens.slicing.options import Options
from tests.engine.programs import flat, generated, slicer_of, some_sites


@pytest.mark.parametrize("forward", [False, True], ids=["backward", "forward"])
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("language", ["c", "java"])
def test_all_that_is_lit_has_a_chain(language, seed, forward, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(chains, "_PATIENCE", 0)  # Search from both ends at once.
    program = generated(language, seed)
    for site in some_sites(program, 9, 3):
        lit = sorted(
            (function, node)
            for function, node in flat(slicer_of(program, [site], forward=forward).nodes)
            if program.bodies[function].function.tokens[node]
        )
        for about in random.Random(0).sample(lit, min(4, len(lit))):
            chain = find_chain(program, Options(forward=forward), [site], [about])
            assert chain is not None
            assert chain[-1][:2] == about
