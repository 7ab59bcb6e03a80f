"""The machinery that mutates real functions, on a tiny library in each language."""

import pytest

from soundness import real_programs
from soundness.real import mutating
from soundness.real.comparing import Check, Outcome, compare, values
from soundness.real.grading import ANSWERS, open_grader
from soundness.real.sites import Kind, Site, find_functions, find_handed_in
from soundness.real.trials import Event, Switchboard, Trace, Trial, open_launcher
from soundness.subject import Subject

BODY = """{ /* Prices are in \N{EURO SIGN}, which takes three bytes. */
    if (count > stock) FAIL;
    int each = 10;
    for (int i = 0; i != count; i += 2) each += prices[i];
    int total = each * count + sold;
    NARROW
    int spare = stock * 3;
    sold += total;
    if (stock == 8) price(0, 4);
    return total;
}
"""
CALLS = "price(2, 9); price(2, 8); price(4, 9);"
C = {
    "shop.c": "static int sold, prices[4] = {1, 2, 3, 4};\nint price(int count, int stock) "
    + BODY.replace("FAIL", "return -1").replace("NARROW", "int *narrow = 0;"),
    "driver.c": f"int price(int, int);\nint main(void) {{ {CALLS} }}\n",
}
JAVA = {
    "shop/Shop.java": "package shop;\npublic class Shop {\n"
    "private static int sold;\nprivate static final int[] prices = {1, 2, 3, 4};\n"
    "public static int price(int count, int stock) "
    + BODY.replace("FAIL", "throw new IllegalStateException()").replace(
        "NARROW", "byte narrow = 0;"
    )
    + "}\n",
    "driver/Main.java": "package driver;\nimport static shop.Shop.price;\n"
    f"public class Main {{ public static void main(String[] words) {{ {CALLS} }} }}\n",
}


@pytest.fixture(scope="module", params=["c", "java"])
def subject(request):
    return Subject("shop", request.param, C if request.param == "c" else JAVA, ((),))


@pytest.fixture(scope="module")
def board(subject):
    ((body, sites),) = find_functions(subject).items()
    with open_launcher(subject.language) as launcher:
        yield Switchboard(subject, [body, *sites], launcher, checked=True)


def site(subject, text):
    """The first with this text."""
    (sites,) = find_functions(subject).values()
    return next(each for each in sites if each.describe(subject).endswith(f"`{text}`"))


def run(subject, board, changed, call):
    """The values of `total`, and why the run stopped."""
    total = site(subject, "each * count + sold")
    trial = Trial((), changed and site(subject, changed), call, (total,), steps=500)
    (trace,) = board.run([trial])
    assert trace.has_changed == bool(changed)
    return [int(value) for value in values(trace.events, total, 0)], trace.stopped


def test_with_every_switch_off_the_program_is_unchanged(subject, board):
    assert run(subject, board, None, 0) == ([22, 44, 66, 188], "")


def test_a_mutation_is_on_in_every_call(subject, board):
    assert run(subject, board, "sold += total;", 0) == ([22, 22, 0, 56], "")


def test_a_mutation_is_on_in_one_call_and_not_in_the_one_nested_in_it(subject, board):
    assert run(subject, board, "sold", 2) == ([22, 45, 67], "")


def test_a_crash_is_told_from_the_programs_own_way_out(subject, board):
    crashes = {"c": "undefined behaviour", "java": "threw java.lang.ArrayIndexOutOfBoundsException"}
    assert run(subject, board, "0", 1) == ([], crashes[subject.language])
    assert run(subject, board, "count > stock", 1) == ([], "")


def test_an_endless_loop_is_stopped(subject, board):
    (trace,) = board.run([Trial((), site(subject, "stock == 8"), steps=500)])
    assert trace.stopped == "did not end"


def test_only_the_site_that_does_not_compile_is_dropped(subject, board):
    board.run([Trial(())])
    (sites,) = find_functions(subject).values()
    (dropped,) = set(sites) - set(board.sites)
    assert subject.files[dropped.file][: dropped.start].endswith("narrow = ")


def test_what_the_driver_hands_in_is_watched_unless_it_is_printed():
    text = 'int main(void) { int n = f(1); printf("%d", f(n + 1)); }'
    subject = Subject("shop", "c", {"driver.c": text})
    assert [text[each.start : each.end] for each in find_handed_in(subject)] == ["n + 1"]


@pytest.mark.parametrize("kind", ANSWERS)
def test_each_site_gets_its_grade(subject, kind):
    expected = {"10": "value", "count > stock": "reach", "sold += total;": "carried"}
    sites = [site(subject, text) for text in (*expected, "stock * 3")]
    with open_grader(subject, "ppdg") as grader:
        grades = grader.grades(site(subject, "each * count + sold"), sites, kind)
    assert list(grades.values()) == [*expected.values(), "dimmed"]


CRITERION, ARGUMENT = Site("a.c", 0, 1, Kind.VALUE), Site("driver.c", 0, 1, Kind.HANDED_IN)


@pytest.mark.parametrize(
    ("check", "original", "mutant", "stopped", "outcome"),
    [
        (Check.VALUE, "12", "1", "", Outcome.SAME),
        (Check.VALUE, "12", "123", "", Outcome.SAME),
        (Check.VALUE, "12", "", "", Outcome.NO_VALUES),
        (Check.VALUE, "12", "13", "", Outcome.DIFFERS),
        (Check.VALUE, "12", "2", "crash", Outcome.DIFFERS),
        (Check.REACH, "12", "1", "", Outcome.DIFFERS),
        (Check.REACH, "", "1", "", Outcome.DIFFERS),
        (Check.REACH, "12", "1", "crash", Outcome.STOPPED),
        (Check.REACH, "12", "123", "crash", Outcome.DIFFERS),
        (Check.DIMMED, "a1a2", "a1b2", "", Outcome.SAME),
        (Check.DIMMED, "a1a2", "a1b3", "", Outcome.THROUGH_THE_DRIVER),
        (Check.DIMMED, "a1a2", "a3b3", "", Outcome.DIFFERS),
        (Check.DIMMED, "a1a2", "aa2", "", Outcome.DIFFERS),
    ],
)
def test_outcomes(check, original, mutant, stopped, outcome):
    """A digit is a value of the criterion, and a letter an argument from the driver."""

    def events(text):
        return [Event(CRITERION if each.isdigit() else ARGUMENT, 1, each) for each in text]

    trace = Trace(events(mutant), True, stopped, "")
    assert compare(check, CRITERION, 1, events(original), trace) is outcome


def test_the_slices_hold_and_each_control_fails(subject, monkeypatch):
    monkeypatch.setattr(mutating, "_CRITERIA_PER_FUNCTION", 50)
    monkeypatch.setattr(mutating, "_MUTATIONS_PER_FUNCTION", 50)
    report = mutating.check_mutations(subject, functions=1, seed=1)
    assert not report.failures
    for check in Check:
        assert all(report.outcomes[kind, check][Outcome.SAME] for kind in ANSWERS)
        assert all(report.outcomes[kind, check][Outcome.DIFFERS] for kind in mutating.CONTROLS)


def test_the_command_fails_if_a_slice_dims_too_much(monkeypatch, capsys):
    monkeypatch.setitem(real_programs.PROGRAMS, "shop", lambda: Subject("shop", "c", C, ((),)))
    monkeypatch.setattr(
        "soundness.real.grading._highest_grades", lambda _, sites: dict.fromkeys(sites, "dimmed")
    )
    assert real_programs.main(["shop", "--check", "mutation"]) == 1
    assert "is mutated. That is dimmed in the complete answer." in capsys.readouterr().err
