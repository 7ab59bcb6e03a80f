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
_THEMES = ("pun", "vendor")
"""A feature such as `pun_unions` is picked only by the sources of its theme."""
_BEYOND_THE_LIMITS = {"vendor_functions"}
"""These fail, by a limit that docs/memory.md lists. They run only when they are asked for."""
_FEATURES_OF_A_THEME = (1, 2)
_FEATURES_BESIDE_A_THEME = (0, 2)
_THEME_HAS_SEVERAL_FILES = 0.4


def generate(
    language: str,
    seed: int,
    features: Collection[str] | None = None,
    size: int = 30,
    *,
    probes: bool = False,
    theme: str = "",
) -> Subject:
    """Make a program of about `size` statements, not counting declarations and helpers.

    Without `features` the seed picks a few. A feature that is one of five meets the others far
    more often than one of twenty does (Groce et al., "Swarm Testing").

    With `probes`, there are criteria in functions that are called many times.
    """
    chance = random.Random(f"{language} {seed}" + " probes" * probes)
    features = choose_features(language, chance, features, theme)
    declarations = derive_program(
        language, chance, features | ({"probes"} if probes else set()), size
    )
    files = LAYOUTS[language](declarations, SEVERAL_FILES in features, 0)
    name = "-".join(filter(None, (language, theme, "calls" * probes, str(seed))))
    return Subject(name, language, files)


def derive_program(
    language: str, chance: random.Random, features: frozenset[str], size: int
) -> list[str]:
    """The declarations, each after those that it uses."""
    grammar = load_grammar(language)
    expansion = Expansion(grammar, chance, features, size)
    main = expansion.expand("main")
    declarations = [*expansion.globals, main]
    return grammar.helpers_used_by("\n".join(declarations)) + declarations


def choose_features(
    language: str, chance: random.Random, features: Collection[str] | None, theme: str = ""
) -> frozenset[str]:
    known, general = features_of(language, theme), features_of(language)
    if features is None and theme:
        themed = [feature for feature in known if feature not in {*general, *_BEYOND_THE_LIMITS}]
        features = chance.sample(themed, chance.randint(*_FEATURES_OF_A_THEME))
        features += chance.sample(general, chance.randint(*_FEATURES_BESIDE_A_THEME))
        features += [SEVERAL_FILES] * (chance.random() < _THEME_HAS_SEVERAL_FILES)
    elif features is None:
        features = chance.sample(general, chance.randint(*_FEATURES_OF_A_PROGRAM))
    elif unknown := sorted(set(features) - set(known)):
        raise ValueError(f"no feature {unknown[0]!r} in {language}: choose from {', '.join(known)}")
    return frozenset(features)


def features_of(language: str, theme: str = "") -> list[str]:
    """Those of every program, and those of the theme."""
    features = {SEVERAL_FILES, *load_grammar(language).features} - _KINDS_OF_PROGRAM
    return sorted(each for each in features if _theme_of(each) in ("", theme))


def _theme_of(feature: str) -> str:
    prefix = feature.partition("_")[0]
    return prefix if prefix in _THEMES else ""
