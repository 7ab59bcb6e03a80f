"""The check of `impact` against running tests, on a project of three functions."""

import subprocess

import pytest

from soundness.impact import campaign, suites
from soundness.impact.changes import Change, draw_changes
from soundness.runners import CompileError
from tests.support import write_files

LIBRARY = """\
#define RATE 2
int total;
int twice(int n) { return n * RATE; }
void reset(void) {
    total = 0;
}
int is_small(int n) {
    if (n < 5) {
        return 1; /* not 0 */
    }
    return 0;
}
"""
TESTS = """\
#include <stdio.h>
#include "../library.c"
static void test_twice(void) { printf("test_twice %d\\n", twice(2) == 4); }
static void test_small(void) { printf("test_small %d\\n", is_small(4)); }
int main(void) { test_twice(); test_small(); }
"""


class TinySuite:
    def __init__(self, folder):
        self.root, self.changeable = folder, ["library.c"]
        write_files(folder, {"library.c": LIBRARY, "tests/all.c": TESTS})

    def run(self, changed):
        if subprocess.run(["gcc", "tests/all.c"], cwd=self.root, capture_output=True).returncode:
            raise CompileError("")
        lines = subprocess.check_output(["./a.out"], cwd=self.root, text=True).splitlines()
        return {suites.Test("tests/all.c", name): said for name, said in map(str.split, lines)}


def test_each_kind_of_change_is_drawn_and_the_seed_decides():
    changes = list(draw_changes({"a.c": LIBRARY}, seed=1))
    assert changes == list(draw_changes({"a.c": LIBRARY}, seed=1))
    assert changes != list(draw_changes({"a.c": LIBRARY}, seed=2))
    assert {
        ("deletion", ""),
        ("operator", "if (n <= 5) {"),
        ("negation", "if (!(n < 5)) {"),
        ("literal", "return 2; /* not 0 */"),
        ("constant", "#define RATE 3"),
    } <= {(each.kind, each.text.strip()) for each in changes}


@pytest.mark.parametrize("is_sabotaged", [False, True])
def test_an_altered_test_is_listed_and_a_miss_is_seen(tmp_path, monkeypatch, is_sabotaged):
    if is_sabotaged:
        real = campaign.impact_of
        monkeypatch.setattr(campaign, "impact_of", lambda *given: real(*given, depth=0))
    changes = [
        Change("deletion", "library.c", 4, ""),
        Change("literal", "library.c", 1, "does not compile\n"),
        Change("constant", "library.c", 0, "#define RATE 3\n"),
    ]
    unnoticed, trial = campaign.trials(TinySuite(tmp_path), changes)
    assert unnoticed is None
    assert [test.name for test in trial.altered] == ["test_twice"]
    assert trial.running == (set() if is_sabotaged else trial.altered)
    assert (trial.altered <= trial.listed) != is_sabotaged
    assert (tmp_path / "library.c").read_text() == LIBRARY
