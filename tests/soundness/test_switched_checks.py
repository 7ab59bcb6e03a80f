"""The checks of grades, function scope and provisional answers fail on an answer that is wrong."""

import pytest

from slicelens.runtime.errors import InputError
from soundness.checks import check
from soundness.fixtures import fixture_subjects
from soundness.slicer import Slices, open_slices
from soundness.subject import Subject
from soundness.verdict import Plan

BODY = """
  int sum = state;
  if (n > 90) return;
  for (int i=0; i<4; i++) {
    if (i == 1) continue;
    sum += n + i;
    PRINT sum);
  }
  state += 6;
"""
C = BODY.replace("PRINT", r'printf("@1 %d\n",')
JAVA = BODY.replace("PRINT", 'System.out.println("@1 " +')
LIBRARIES = {
    "c": {
        "show.c": f"#include <stdio.h>\nstatic int state;\nvoid show(int n) {{{C}}}\n",
        "driver.c": "void show(int);\nint main(void) { show(2); show(3); }\n",
    },
    "java": {
        "Show.java": f"public class Show {{\nint state;\npublic void show(int n) {{{JAVA}}}\n}}\n",
        "Driver.java": "class Driver { public static void main(String[] args) {"
        " Show it = new Show(); it.show(2); it.show(3); } }\n",
    },
}
FORWARD = Subject(
    "forward",
    "c",
    {
        "main.c": """#include <stdio.h>
int main(void) {
  int limit, shown = 0;
  limit = 4;
  shown += limit;
  if (limit>1) {
    printf("@1 %d\\n", shown);
  }
}
"""
    },
    inputs=((),),
)


def subject_of(language):
    files = LIBRARIES[language]
    return Subject("show", language, files, inputs=((),), unseen=tuple(files)[1:])


def demote(monkeypatch, subject, text, *sets):
    """Make every answer claim that this text is in those sets of `Graded` too."""
    (name, source), *_ = subject.files.items()
    span = (source.index(text), source.index(text) + len(text))
    graded = Slices.graded

    def wrongly(*arguments, **options):
        answer = graded(*arguments, **options)
        return answer._replace(**{s: {name: [*getattr(answer, s)[name], span]} for s in sets})

    monkeypatch.setattr(Slices, "graded", wrongly)


@pytest.mark.parametrize("language", LIBRARIES)
def test_the_true_grades_pass_though_mutants_cut_the_values_short(runners, language):
    verdict = check(subject_of(language), runners[language], Plan())
    assert (verdict.skipped, verdict.failures) == ("", [])
    assert min(verdict.switched[count] for count in ("other length", "reach", "repeated")) > 0


@pytest.mark.parametrize("language", LIBRARIES)
@pytest.mark.parametrize(
    ("name", "text", "sets", "promise"),
    [
        ("grades", "i == 1", ["not_value"], "value"),
        ("grades", "continue;", ["not_value"], "value"),
        ("grades", "n > 90", ["not_reach"], "reach"),
        ("function", "n > 90", ["not_reach"], "reach"),
        ("function", "state += 6;", ["dimmed"], "dimmed"),
        ("provisional", "state += 6;", ["dimmed"], "dimmed"),
    ],
)
def test_code_that_is_graded_too_low_is_caught(
    runners, monkeypatch, language, name, text, sets, promise
):
    subject = subject_of(language)
    demote(monkeypatch, subject, text, *sets)
    (failure,) = check(subject, runners[language], Plan(checks=(name,))).failures
    assert failure[:2] == (name, "mismatch")
    assert f"the promise `{promise}` is broken" in failure.detail


def test_a_run_that_forks_is_tested_for_what_is_dimmed_and_not_for_grades(runners, monkeypatch):
    (subject,) = (each for each in fixture_subjects("c") if each.name == "libc-fork_pipe_write")
    plan = Plan(checks=("function",))
    verdict = check(subject, runners["c"], plan)
    assert (verdict.failures, verdict.switched["value"]) == ([], 0)
    assert verdict.switched["forked"] > 0
    demote(monkeypatch, subject, "int answer = 42;", "dimmed")
    (failure,) = check(subject, runners["c"], plan).failures
    assert "the promise `dimmed` is broken" in failure.detail


def test_a_value_that_a_forward_slice_takes_for_reach_is_caught(runners, monkeypatch):
    plan = Plan(checks=("forward-grades",))
    assert not check(FORWARD, runners["c"], plan).failures
    demote(monkeypatch, FORWARD, "shown);", "reach")
    (failure,) = check(FORWARD, runners["c"], plan).failures
    assert failure[:2] == ("forward-grades", "mismatch")


@pytest.mark.parametrize("language", LIBRARIES)
def test_the_slicer_never_sees_the_driver(language):
    subject = subject_of(language)
    with open_slices(subject, "ppdg") as slices, pytest.raises(InputError, match=r"[dD]river"):
        slices.dimmed(f"{subject.unseen[0]}:1")
