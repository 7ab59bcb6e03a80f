import subprocess
import sys
from pathlib import Path

import pytest

from soundness.csmith import csmith_subject
from soundness.generators import features_of, generate
from soundness.generators.libraries import library
from soundness.generators.vendor import with_vendor
from soundness.switches.syntax import ancestors, parse

LANGUAGES = ["c", "java"]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("seed", range(2))
def test_a_program_with_every_feature_ends_and_is_defined(runners, language, seed):
    subject = generate(language, seed, features_of(language), size=120)
    assert len(subject.files) > 1
    assert runners[language].is_defined(subject)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_criteria_are_printed_and_depend_on_the_input(runners, language):
    subject = generate(language, 1, {"loops", "arrays", "calls"})
    runs = runners[language].run(subject)
    assert all(run.values(criterion.tag) for run in runs for criterion in subject.criteria[-3:])
    assert len({run.output for run in runs}) > 1


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_criterion_names_text_on_its_line(language):
    subject = generate(language, 2)
    assert len(subject.criteria) >= 3
    for tag, file, line, text in subject.criteria:
        assert f'"{tag} ' in subject.files[file].split("\n")[line - 1]
        assert subject.files[file].split("\n")[line - 1].endswith(f" {text});")


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_library_has_its_main_in_the_driver_alone(runners, language):
    subject = library(language, 4, {"files", "calls"})
    assert [name for name, text in subject.files.items() if "main(" in text] == [*subject.unseen]
    assert runners[language].is_defined(subject)


def themed(language, theme):
    return sorted(set(features_of(language, theme)) - set(features_of(language)))


@pytest.mark.parametrize("layout", [[], ["files"]])
def test_every_kind_of_punning_is_defined(runners, layout):
    features = themed("c", "pun") + layout
    assert runners["c"].is_defined(generate("c", 0, features, size=400, theme="pun"))
    assert runners["c"].is_defined(library("c", 0, features, theme="pun"))


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("layout", [[], ["files"]])
def test_a_vendors_library_is_outside_the_workspace(runners, language, layout):
    subject = with_vendor(language, 0, themed(language, "vendor") + layout)
    sources = [name for name in subject.files if name.endswith(f".{language}")]
    assert {name in subject.unseen for name in sources if "vendor" in name} == {True}
    assert not subject.is_library
    assert runners[language].is_defined(subject)


@pytest.mark.parametrize(
    ("language", "places"),
    [
        ("c", {"for_statement"}),
        ("java", {"for_statement", "lambda_expression", "try_statement", "finally_clause"}),
    ],
)
def test_probes_stand_in_loops_lambdas_and_try_blocks(language, places):
    for subject in (generate(language, seed, size=40, probes=True) for seed in range(10)):
        for criterion in subject.criteria:
            root = parse(language, subject.files[criterion.file])
            node = root.descendant_for_byte_range(*subject.span_of(criterion))
            places = places - {outer.type for outer in ancestors(node)}
    assert not places


def test_a_seed_gives_the_same_program_whatever_the_hash_order():
    script = "from soundness.generators import *; print(generate('c', 5), generate('java', 5))"
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script],
            cwd=Path(__file__).parents[2],
            env={"PYTHONHASHSEED": order},
        )
        for order in "12"
    }
    assert len(outputs) == 1


def test_a_feature_is_used_only_when_it_is_chosen():
    def text(features):
        return "".join(generate("c", seed, features).files["main.c"] for seed in range(5))

    assert "goto" in text({"gotos"})
    assert "goto" not in text({"jumps", "switches"})


def test_size_sets_the_length():
    small, large = (generate("c", 1, {"loops"}, size).files["main.c"] for size in (20, 200))
    assert large.count("\n") > 4 * small.count("\n")


def test_an_unknown_feature_is_named():
    with pytest.raises(ValueError, match="no feature 'gotos' in java"):
        generate("java", 0, {"gotos"})


def test_csmith_programs_keep_their_header_and_print_their_criteria(runners):
    subject = csmith_subject(12)
    assert '#include "csmith.h"' in subject.files["main.c"]
    (run,) = runners["c"].run(subject)
    assert sum(bool(run.values(criterion.tag)) for criterion in subject.criteria) >= 3
