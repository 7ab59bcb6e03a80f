"""Seeded generators of C and Java programs that end and have no undefined behaviour.

subject = generate("c", seed=7, features={"jumps", "structs"}, size=20)
subject.files     # {"main.c": "..."}
subject.criteria  # [Criterion(tag="@1", file="main.c", line=31, text="x2"), ...]
"""

import random
from collections.abc import Collection

from soundness.generators.expansion import Expansion
from soundness.generators.grammar import load_grammar
from soundness.generators.layout import LAYOUTS
from soundness.subject import Subject

SEVERAL_FILES = "files"
_FEATURES_OF_A_PROGRAM = (2, 6)
_KINDS_OF_PROGRAM = {"probes", "library"}
"""Features of the grammars that a source of programs sets, and a seed never picks."""


def generate(
    language: str,
    seed: int,
    features: Collection[str] | None = None,
    size: int = 30,
    *,
    probes: bool = False,
) -> Subject:
    """Make a program of about `size` statements, not counting declarations and helpers.

    Without `features` the seed picks a few. A feature that is one of five meets the others far
    more often than one of twenty does (Groce et al., "Swarm Testing").

    With `probes`, there are criteria in functions that are called many times.
    """
    chance = random.Random(f"{language} {seed}" + " probes" * probes)
    features = choose_features(language, chance, features) | ({"probes"} if probes else set())
    grammar = load_grammar(language)
    expansion = Expansion(grammar, chance, features, size)
    main = expansion.expand("main")
    declarations = [*expansion.globals, main]
    declarations[:0] = grammar.helpers_used_by("\n".join(declarations))
    files = LAYOUTS[language](declarations, SEVERAL_FILES in features, 0)
    return Subject(f"{language}{'-calls' * probes}-{seed}", language, files)


def choose_features(
    language: str, chance: random.Random, features: Collection[str] | None
) -> frozenset[str]:
    known = features_of(language)
    if features is None:
        features = chance.sample(known, chance.randint(*_FEATURES_OF_A_PROGRAM))
    elif unknown := sorted(set(features) - set(known)):
        raise ValueError(f"no feature {unknown[0]!r} in {language}: choose from {', '.join(known)}")
    return frozenset(features)


def features_of(language: str) -> list[str]:
    return sorted({SEVERAL_FILES, *load_grammar(language).features} - _KINDS_OF_PROGRAM)
