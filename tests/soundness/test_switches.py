import pytest

from soundness.generators import features_of, generate
from soundness.mutation import choose_changes
from soundness.subject import Subject
from soundness.switches import SwitchedProgram, find_sites

C = """#include <setjmp.h>
#include <stdio.h>
jmp_buf out;
int step(int n) { return n + 10; }
void f(int depth, int leaves) {
  if (depth>0) f(depth-1, +0);
  int x = step(depth);
  printf("@1 %d\\n", x);
  if (leaves) longjmp(out, +1);
}
int main(void) {
  f(+1, +0);
  if (!setjmp(out)) f(+0, +1);
  f(+0, +0);
}
"""
JAVA = """public class Main {
  static int step(int n) { return n + 10; }
  static void f(int depth, boolean leaves) {
    if (depth>0) f(depth-1, false);
    int x = step(depth);
    System.out.println("@1 " + x);
    if (leaves) throw new IllegalStateException();
  }
  public static void main(String[] args) {
    f(+1, false);
    try { f(+0, true); } catch (IllegalStateException e) {}
    f(+0, false);
  }
}
"""


def switched(runners, language, text):
    subject = Subject("test", language, {{"c": "main.c", "java": "Main.java"}[language]: text})
    program = SwitchedProgram(subject, runners[language], find_sites(subject), subject.criteria)
    return program, subject.criteria[0], {text[s.start : s.end]: s for s in program.sites}


@pytest.mark.parametrize(("language", "text"), [("c", C), ("java", JAVA)], ids=["c", "java"])
def test_a_mutation_is_on_in_one_call_and_its_callees_only(runners, language, text):
    program, criterion, sites = switched(runners, language, text)
    calls = program.calls(criterion, ())
    assert [call.values for call in calls] == [["11"], ["10"], ["10"], ["10"]]
    assert sites["10"] in calls[0].sites

    def all_values(call):
        (run,) = runners[language].run(program.mutant(criterion, call, [sites["10"]]))
        return run.values("@1")

    assert program.run(criterion, calls[0], [sites["10"]]) == (["12"], "", ["11"])
    # The nested call prints first. C stops when the chosen call is over.
    assert all_values(calls[0]) == {"c": ["10", "12"], "java": ["10", "12", "10", "10"]}[language]
    assert all_values(calls[2]) == ["10", "11", "11", "10"][: {"c": 3, "java": 4}[language]]
    assert all_values(program.whole_run(criterion, ())) == ["11", "12", "11", "11"]


def test_a_site_that_does_not_compile_is_dropped(runners):
    text = JAVA.replace("int x = ", "byte small = 7;\nint x = ")
    _, _, sites = switched(runners, "java", text)
    assert "10" in sites
    assert "7" not in sites


def test_a_null_pointer_constant_has_no_switch(runners):
    _, _, sites = switched(runners, "c", C.replace("int x = ", "char *none = 0;\nint x = "))
    assert {"10", "longjmp(out, +1);"} <= set(sites)
    assert "0" not in sites


THREADS = {
    "c": """#include <pthread.h>
#include <stdio.h>
int result;
void *work(void *unused) { result = 4; return unused; }
int main(void) {
  pthread_t worker;
  int base = 8;
  pthread_create(&worker, NULL, work, NULL);
  pthread_join(worker, NULL);
  printf("@1 %d\\n", base + result);
}
""",
    "java": """public class Main {
  static int result;
  public static void main(String[] args) throws Exception {
    Thread worker = new Thread(() -> { result = 4; });
    int base = 8;
    worker.start();
    worker.join();
    System.out.println("@1 " + (base + result));
  }
}
""",
}


@pytest.mark.parametrize("language", THREADS)
def test_only_a_mutant_that_loses_its_wait_races(runners, language):
    program, criterion, sites = switched(runners, language, THREADS[language])
    (call,) = program.calls(criterion, ())
    (wait,) = (site for text, site in sites.items() if "join" in text)
    assert program.races(criterion, call, [wait])
    assert not program.races(criterion, call, [sites["8"]])
    assert program.run(criterion, call, [sites["8"], sites["4"]]).values == ["13"]


def test_what_keeps_a_program_defined_has_no_switch():
    text = """int g = 1 + 2;
    int f(int n) {
      static int s = 3;
      for (int i=0;; i++) { if (i>3) break; if (n > 4) continue; }
      switch (n&1) { case 5: f(n-1); }
      return n;
    }"""
    sites = find_sites(Subject("test", "c", {"a.c": text}))
    assert [text[s.start : s.end] for s in sites] == ["n > 4", "4", "continue;", "f(n-1);", "n"]


@pytest.mark.parametrize(
    ("expression", "changed"),
    [
        ("(int *)bytes + 1", []),
        ("2 * 2 + s->items - 1", []),
        ("p += 4", []),
        ("(&n + 1) - 1", []),
        ("bytes + (n ^ 5)", ["+", "^", "5"]),
        ("(p - bytes) + 6", ["-", "+", "6"]),
        ("*p + 7", ["+", "7"]),
    ],
)
def test_a_constant_offset_of_a_pointer_is_never_mutated(expression, changed):
    text = f"struct s {{ int items[9]; }} *s; char bytes[8], *p; void f(int n) {{ {expression}; }}"
    subject = Subject("test", "c", {"a.c": text})
    assert sorted(text[slice(*site.tokens)] for site in find_sites(subject)) == sorted(changed)
    dimmed = {"a.c": [(text.index(expression), len(text))]}
    changes = {change for seed in range(20) for change in choose_changes(subject, dimmed, seed)}
    assert [text[change.start : change.end] for change in sorted(changes)] == changed


def test_a_jump_has_a_switch_only_if_live_code_follows_it():
    text = """void f(int n) {
      if (n) goto one;
      goto two;
      n++;
      one: switch (n) { case 1: n++; break; default: if (n) return; else goto three; }
      two: three:;
    }"""
    sites = find_sites(Subject("test", "c", {"a.c": text}))
    assert [text[s.start : s.end] for s in sites] == ["goto one;", "break;"]


@pytest.mark.parametrize("language", ["c", "java"])
def test_with_its_switches_off_a_program_is_unchanged(runners, language):
    subject = generate(language, 3, set(features_of(language)) - {"macros"}, size=80)
    (original,) = runners[language].run(Subject("test", language, subject.files, (("5",),)))
    sites = find_sites(subject)
    program = SwitchedProgram(subject, runners[language], sites, subject.criteria)
    assert program.sites == sites
    for criterion in subject.criteria:
        assert program.whole_run(criterion, ("5",)).values == original.values(criterion.tag)
