"""An extract still links with the code that was not analysed."""

import subprocess

import pytest

from slicelens import Workspace
from slicelens.extraction.reduce import extract
from slicelens.extraction.tree import write_tree
from tests.support import write_files

MAIN = """#include <stdio.h>
%s
int ticks, spare;
static int hidden;
void on_tick(void) { hidden++; }
int main(void) {
  %s
  int now = next_tick();
  printf("%%d\\n", now);
  on_tick();
  return spare;
}
"""
PROTOTYPE = "int next_tick(void);"
LIBRARY = "extern int ticks; void on_tick(void); int next_tick(void) { on_tick(); return ++ticks; }"


def extracted(tmp_path, files, criterion="main.c:9:now"):
    write_files(tmp_path / "root", files)
    workspace = Workspace(tmp_path / "root")
    write_tree(workspace, extract(workspace, [criterion]), tmp_path / "out")
    return tmp_path / "out"


def output_of(folder, *arguments):
    subprocess.run(["gcc", "main.c", *arguments, "-o", "run"], cwd=folder, check=True)
    return subprocess.run([folder / "run"], capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(
    "declarations", [(PROTOTYPE, ""), ("#include <clock.h>", ""), ("", f"extern {PROTOTYPE}")]
)
def test_a_library_may_name_any_export(tmp_path, declarations):
    write_files(tmp_path, {"library.c": LIBRARY, "clock.h": PROTOTYPE})
    out = extracted(tmp_path, {"main.c": MAIN % declarations})
    assert output_of(out, "../library.c", "-I..") == "1\n"
    assert "hidden" not in (out / "main.c").read_text()


def test_the_standard_library_names_no_export(tmp_path):
    jumps = "jmp_buf back; if (setjmp(back)) puts(0); else if (ticks) longjmp(back, 1);"
    before = "#include <setjmp.h>\nstatic int next_tick(void) { return 7; }"
    out = extracted(tmp_path, {"main.c": MAIN % (before, jumps)}, "main.c:10:now")
    assert output_of(out) == "7\n"
    assert "spare" not in (out / "main.c").read_text()


def test_a_skipped_file_keeps_only_what_it_names(tmp_path):
    files = {
        "main.c": MAIN % ("static int next_tick(void) { return 7; }", ""),
        "extra.c": LIBRARY,
        ".gitignore": "extra.c",
    }
    out = extracted(tmp_path, files)
    assert output_of(out, "extra.c") == "7\n"
    assert "spare" not in (out / "main.c").read_text()


def test_a_cplusplus_header_is_copied_whole(tmp_path):
    header = "inline void bump(int &n) { n += ticks; }\n"
    files = {"main.c": MAIN % ("static int next_tick(void) { return 7; }", ""), "bump.h": header}
    out = extracted(tmp_path, files)
    assert (out / "bump.h").read_text() == header
    assert "int ticks;" in (out / "main.c").read_text()


@pytest.mark.parametrize("call", ["SCALED(scale)", "static SCALED_BY(scale) factor;"])
def test_what_a_macro_from_a_missing_header_names_stays(tmp_path, call):
    header = """#define SCALED(f) int scaled(int n) { return f(n); }
        #define SCALED_BY(f) int scaled(int n) { return f(n); } int
        """
    main = f"""#include <stdio.h>
#include <scaled.h>
static int step;
static int scale(int n) {{ return n * step; }}
{call}
int main(void) {{
  step = 3;
  int now = scaled(2);
  printf("%d\\n", now);
  return scale(0);
}}
"""
    write_files(tmp_path, {"scaled.h": header})
    assert output_of(extracted(tmp_path, {"main.c": main}), "-I..") == "6\n"


def test_an_excluded_java_file_still_compiles(tmp_path):
    main = """public class Main {
  static int limit;
  Main(int size) {}
  static void reset() {}
  static void spare() {}
  public static void main(String[] args) {
    System.out.println(args.length);
  }
}
"""
    tool = "class Tool { int run() { Main.reset(); new Main(1); return Main.limit; } }"
    files = {"Main.java": main, "Tool.java": tool, "slicelens.toml": 'exclude = ["Tool.java"]'}
    out = extracted(tmp_path, files, "Main.java:7:args.length")
    subprocess.run(["javac", "Main.java", "Tool.java"], cwd=out, check=True)
    assert "spare" not in (out / "Main.java").read_text()


@pytest.mark.parametrize(("library", "stay"), [("vendor.Clock", True), ("java.time.Clock", False)])
def test_public_java_members_stay_for_a_missing_library(tmp_path, library, stay):
    main = f"""import {library};
public class Main {{
  public static void main(String[] args) {{
    System.out.println(Clock.systemUTC());
  }}
}}
"""
    hooks = """public class Hooks {
  public static int ticks, laps;
  static int own;
  public static void onTick() {}
}
"""
    out = extracted(tmp_path, {"Main.java": main, "Hooks.java": hooks}, "Main.java:4:systemUTC")
    text = "".join(path.read_text() for path in out.glob("Hooks.java"))
    assert [name in text for name in ("ticks", "laps", "onTick", "own")] == [stay] * 3 + [False]
