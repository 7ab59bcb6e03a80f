"""A short seeded run of the long one, and proof that it can fail."""

import pytest

from soundness.campaign import SOURCES
from soundness.checks import check
from soundness.fixtures import fixture_subjects
from soundness.generators import generate
from soundness.shrinking import shrink_failure
from soundness.slicer import Slices
from soundness.subject import Subject
from soundness.verdict import Plan

QUICK_RUN = [
    *((language, seed) for language in ("c", "java") for seed in range(3)),
    *(("c-calls", seed) for seed in (3, 7)),
    *(("java-calls", seed) for seed in (1, 7)),
    *((f"{language}-library", seed) for language in ("c", "java") for seed in (1, 4)),
    ("c-pun", 0),
    ("c-pun-library", 0),
    ("c-vendor", 0),
    ("java-vendor", 0),
    ("mazes", 0),
    ("csmith", 12),
]
FOUND = [
    subject
    for language in ("c", "java")
    for subject in fixture_subjects(language)
    if subject.name.startswith("found-")
]
BREAKING = Subject(
    "breaking",
    "c",
    {
        "main.c": """#include <stdio.h>
int main(void) {
  unsigned sum = 2;
  unsigned noise = 4;
  for (int i=0; i<5; i++) {
    noise += 6;
    if (i == 2) break;
    sum += 8;
  }
  printf("@1 %u\\n", sum);
}
"""
    },
)


def assert_sound(subject, runners):
    verdict = check(subject, runners[subject.language], Plan())
    assert not verdict.skipped
    assert [failure[:-1] for failure in verdict.failures] == []
    return verdict


@pytest.mark.parametrize(("source", "seed"), QUICK_RUN)
def test_slices_give_the_values_of_their_program(runners, source, seed):
    verdict = assert_sound(SOURCES[source].make(seed), runners)
    assert verdict.mutants > verdict.discarded_mutants
    # Keeping everything would pass too.
    assert min(verdict.undimmed_shares) < 0.9
    assert "library" in source or min(verdict.extracted_shares) < 0.9
    assert min(verdict.switched["value"], verdict.switched["reach"]) > 0
    assert verdict.switched["compared"] > verdict.switched["discarded"]
    if source.endswith(("calls", "library")):
        assert min(verdict.switched["repeated"], verdict.switched["dimmed"]) > 0


@pytest.mark.parametrize("subject", FOUND, ids=lambda subject: subject.name)
def test_a_fault_that_was_found_stays_fixed(runners, subject):
    assert_sound(subject, runners)


def first_failure(runner, language, plan):
    for seed in range(20):
        subject = generate(language, seed, {"jumps"}, size=12)
        for failure in check(subject, runner, plan).failures:
            if failure.kind == "mismatch":
                return subject, failure
    pytest.fail("the plain PDG was not caught")


@pytest.mark.parametrize("name", ["extraction", "mutation"])
@pytest.mark.parametrize("language", ["c", "java"])
def test_each_check_catches_the_plain_pdg(runners, language, name):
    subject, failure = first_failure(runners[language], language, Plan("pdg", (name,)))
    verdict = check(subject, runners[language], Plan("ppdg", (name,)), failure.tag)
    assert (verdict.criteria, verdict.failures) == (1, [])


def test_deleting_arcs_loses_the_second_way_to_a_jump(runners):
    (subject,) = (each for each in FOUND if each.name == "found-jump_reached_from_two_places")
    assert not check(subject, runners["c"], Plan("apdg")).failures
    failures = check(subject, runners["c"], Plan("arc-deleting")).failures
    assert [failure[:2] for failure in failures] == [
        (name, "mismatch")
        for name in ("extraction", "mutation", "grades", "function", "provisional")
    ]


@pytest.mark.parametrize("name", ["mutation", "forward"])
def test_dimming_everything_is_caught(runners, monkeypatch, name):
    everything = {"main.c": [(0, len(BREAKING.files["main.c"]))]}
    monkeypatch.setattr(Slices, "dimmed", lambda *_, **__: everything)
    failures = check(BREAKING, runners["c"], Plan(checks=(name,))).failures
    assert {(failure.check, failure.kind) for failure in failures} == {(name, "mismatch")}


@pytest.mark.parametrize(("guard", "holds"), [("before", False), ("after", True)])
def test_an_exit_in_a_library_counts_only_in_its_own_call(runners, monkeypatch, guard, holds):
    text = """#include <stdio.h>
#include <stdlib.h>
void show(unsigned before, unsigned after) {
  if (before == 1) exit(0);
  printf("@1 %u\\n", before);
  if (after == 1) exit(0);
}
"""
    calls = {"before": "show(2, 2); NEXT show(1, 2);", "after": "show(2, 1); NEXT show(4, 2);"}
    driver = f"""#include <stdio.h>
#define NEXT puts("@call");
void show(unsigned, unsigned);
int main(void) {{ NEXT {calls[guard]} }}
"""
    files = {"library.c": text, "driver.c": driver}
    subject = Subject("exiting", "c", files, inputs=((),), unseen=("driver.c",))
    start = text.index(f"if ({guard}")
    dimmed = {"library.c": [(start, text.index("\n", start))]}
    monkeypatch.setattr(Slices, "dimmed", lambda *_, **__: dimmed)
    verdict = check(subject, runners["c"], Plan(checks=("mutation",)))
    assert verdict.mutants > 0
    assert (not verdict.failures) == holds


@pytest.mark.parametrize("name", ["extraction", "grades"])
def test_a_failure_shrinks_to_what_shows_it(runners, name):
    plan = Plan("pdg", (name,))
    (failure,) = check(BREAKING, runners["c"], plan).failures
    small, failure = shrink_failure(BREAKING, failure, runners["c"], plan)
    assert "break;" in small.files["main.c"]
    assert "noise" not in small.files["main.c"]
    assert len(small.inputs) == 1
    assert check(small, runners["c"], plan).failures == [failure]


@pytest.mark.parametrize("language", ["c", "java"])
def test_the_engine_is_sound_past_its_limits(runners, language):
    subject = generate(
        language, 1, {"idioms", "recursion", {"c": "heap", "java": "objects"}[language]}
    )
    usual, coarse = (
        check(subject, runners[language], Plan(checks=("mutation",), low_limits=low))
        for low in (False, True)
    )
    assert not coarse.failures
    assert sum(coarse.undimmed_shares) > sum(usual.undimmed_shares)


def test_mutation_finds_a_catch_header_that_is_wrongly_dimmed(runners, monkeypatch):
    def no_guards(frame, catches, first, start, body):
        builder, after = frame.builder, frame.builder.label()
        builder.goto(after)
        builder.place(start)
        builder.goto(body)
        builder.place(after)

    (subject,) = (each for each in fixture_subjects("java") if "EarlierCatch" in each.name)
    plan = Plan(checks=("mutation",))
    assert not check(subject, runners["java"], plan).failures
    monkeypatch.setattr("slicelens_grammars.java.lowering.exceptions._test_headers", no_guards)
    (failure,) = check(subject, runners["java"], plan).failures
    assert "`IllegalStateException` became" in failure.detail
