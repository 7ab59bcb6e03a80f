import pytest

from soundness.runners import CompileError
from soundness.subject import Subject


def c(body):
    text = f"#include <stdio.h>\nint main(int argc, char **argv) {{ {body} }}"
    return Subject("test", "c", {"main.c": text}, (("a",), ("a", "b")))


def java(body):
    text = f"class Main {{ static int runs; public static void main(String[] args) {{ {body} }} }}"
    return Subject("test", "java", {"Main.java": text}, (("a",), ("a", "b")))


def test_each_input_gets_its_own_values(runners):
    runs = runners["c"].run(c('printf("@1 %d\\n@12 0\\n@1 7\\n", argc);'))
    assert [run.values("@1") for run in runs] == [["2", "7"], ["3", "7"]]


def test_java_runs_share_no_state(runners):
    runs = runners["java"].run(java('System.out.println("@1 " + ++runs + args.length);'))
    assert [run.values("@1") for run in runs] == [["11"], ["12"]]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("compile_flags.txt", "-DLEVEL=7\n"),
        ("compile_commands.json", '[{"file": "main.c", "command": "cc -c -DLEVEL=7 main.c -o x"}]'),
        ("compile_commands.json", '[{"file": "main.c", "arguments": ["cc", "-DLEVEL=7"]}]'),
    ],
)
def test_a_program_is_compiled_with_its_own_flags(runners, name, text):
    files = {**c('printf("@1 %d", LEVEL);').files, name: text}
    assert runners["c"].run(Subject("test", "c", files))[0].values("@1") == ["7"]


def test_the_values_of_processes_come_once_and_in_the_order_of_the_forks(runners):
    body = r"""int fork(void), wait(int *), usleep(unsigned);
      puts("@1 before");
      if (!fork()) { usleep(20000); puts("@1 first"); return 0; }
      if (!fork()) { puts("@1 second"); return 0; }
      wait(0); wait(0); puts("@1 parent");"""
    for run in runners["c"].run(c(body)):
        assert (run.values("@1"), run.has_forked) == (["before", "parent", "first", "second"], True)
    assert not runners["c"].run(c(""))[0].has_forked


@pytest.mark.parametrize("subject", [c("missing();"), java("missing();")])
def test_the_compiler_s_complaint_is_passed_on(runners, subject):
    with pytest.raises(CompileError, match="missing"):
        runners[subject.language].run(subject)


@pytest.mark.parametrize(
    ("subject", "problem"),
    [
        (c("for (;;);"), "did not end"),
        (c("*(volatile int *)0 = 1;"), "died of SIGSEGV"),
        (java("runs = 1 / runs;"), "threw java.lang.ArithmeticException: / by zero"),
        (java("while (true) runs++;"), "did not end"),
    ],
)
def test_an_abnormal_end_is_told(runners, subject, problem):
    assert [run.problem for run in runners[subject.language].run(subject)] == [problem] * 2


def test_java_s_exit_ends_only_the_program_and_runs_no_finally(runners):
    body = 'System.out.print("a"); try { System.exit(0); } finally { System.out.print("b"); }'
    assert runners["java"].run(java(body)) == [("a", "")] * 2


@pytest.mark.parametrize(
    ("body", "defined"),
    [
        ("int a[4] = {0}; a[argc] = 1;", True),
        ("int a[3] = {0}; a[argc] = 1;", False),
        ("int most = 2147483647; most += argc;", False),
        ('int unset; printf("%d", unset);', False),
    ],
)
def test_undefined_behaviour_is_seen(runners, body, defined):
    assert runners["c"].is_defined(c(body)) == defined
