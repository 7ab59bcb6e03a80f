import subprocess
import textwrap


def program(body, before=""):
    return (
        f"#include <stdio.h>\n#include <stdlib.h>\n{textwrap.dedent(before)}\n"
        "int main(int argc, char **argv) {\n  int n = atoi(argv[1]);"
        f"{textwrap.indent(textwrap.dedent(body), '  ')}  return 0;\n}}\n"
    )


def test_the_output_is_the_users_text_with_the_comments_of_what_stays(reduced):
    text = reduced("""
        /* Licence. */
        #include <stdio.h>

        static int calls, base = 4;

        /* Logs. */
        static void note(int value) { calls += value; }

        /* Scales. */
        static int scale(int value, int unused) {
          note(unused);
          return value * base;  // The point.
        }

        int main(int argc, char **argv) {
          int sum = 0, product = 1;
          for (int i = 1; i <= argc; i++) {
            // Multiply.
            product *= i;  /* May overflow. */

            // Add.
            sum += scale(i, product + 1);
          }

          puts(argv[0]);

          printf("@1 %d\\n", sum);
          return product > 100;
        }
        """)
    assert text == textwrap.dedent("""\
        /* Licence. */
        #include <stdio.h>

        static int base = 4;

        /* Scales. */
        static int scale(int value, int unused) {
          return value * base;  // The point.
        }

        int main(int argc, char **argv) {
          int sum = 0;
          for (int i = 1; i <= argc; i++) {
            // Add.
            sum += scale(i, 0);
          }

          printf("@1 %d\\n", sum);
          return 0;
        }
        """)


def test_side_effects_are_kept_out_of_dropped_expressions(reduced):
    before = """
        int count;
        int tick(int by) { count += by; return by * 77; }
        int first(int a, int b) { return a; }
        """
    body = """
        int other = 11 * tick(1) + n++;
        other = (other + 12, tick(2), other) - 13;
        if (tick(3) > 14) other = 15;
        switch (tick(n) + 16) { case 1: other++; }
        n > 1 && tick(5) > 17;
        n = first(n, 18 + tick(6));
        for (count += 2, other = 19; other < 0; other++) { }
        printf("@1 %d\\n", count + n);
        """
    gone = ["other", "77", *map(str, range(11, 20))]
    reduced(program(body, before), gone=gone, kept=["first(n, (tick(6), 0))"])


def test_a_placeholder_after_a_comma_is_still_a_pointer(reduced):
    before = """
        int count;
        int first(int a, int *b) { return a; }
        """
    body = """
        int r = first(n, &n + count++ * 0);
        printf("@1 %d\\n", r + count);
        """
    reduced(program(body, before), kept=["(count++, (void *) 0)"])


def test_names_that_only_the_compiler_sees_stay_declared(reduced):
    before = """
        #include <stdarg.h>
        void count(int n, ...) {
          va_list list;
          va_start(list, n);
          asm goto("" : : "r"(n) : : done);
          n++;
        done:
          printf("@1 %d\\n", n); va_end(list);
        }
        """
    source = program("\ncount(n, 1);\n", before)
    reduced(source, kept=["done:", "va_list list;"], whole_line=True)


def test_arguments_with_effects_keep_the_compilers_order(reduced):
    before = """
        int digits;
        int push(int digit) { digits = digits * 10 + digit; return 0; }
        void ignore(int a, int b) { puts("ignored"); }
        """
    body = """
        ignore(push(1), push(2));
        printf("@1 %d\\n", digits);
        """
    reduced(program(body, before), gone=["ignored"])


def test_placeholders_have_the_type_of_what_they_stand_for(reduced):
    before = """
        typedef struct { int x, y; } point;
        struct named { char name[8]; point at; double weight; int id; };
        int old();
        static int third(point p, struct named q, int c) { return c; }
        """
    body = """
        point p = {n + 31, 32};
        struct named all = {"thirty", p, 33.5, n * 2};
        struct named copy = {.weight = 34, .id = all.id, .at = {35, 36}};
        int sized[] = {37, 38, 39};
        int r = third(p, all, copy.id) + old(40.5, n) + (int) sizeof sized;
        printf("@1 %d\\n", r);
        """
    source = program(body, before) + "int old(d, i) double d; int i; { return i; }\n"
    reduced(source, gone=["thirty", *map(str, range(31, 41))], kept=["(point){0}", "old(0.0, n)"])


def test_a_kept_jump_keeps_its_guard_and_its_label(reduced):
    body = """
        int r = 0, other = 0;
        again:
        other++;
        if (n > 0) {
          if (n > 1) { other = 21; goto done; } else { other = 22; goto also; }
        }
        r = 5;
        also:
        other = 23;
        unused:
        other = 24;
        done:
        printf("@1 %d\\n", r);
        """
    reduced(program(body), gone=["again", "other", "unused"])


def test_control_does_not_fall_into_a_kept_goto(reduced):
    body = """
        int r = 2;
        goto start;
        set: r = 7;
        done: goto end;
        skip: goto done;
        test: if (n > 0) goto set;
        goto end;
        start: if (n < 3) goto test;
        goto skip;
        end: printf("@1 %d\\n", r);
        """
    reduced(program(body), kept=["done: goto end;"])


def test_labels_keep_a_statement_to_stand_before(reduced):
    body = """
        int r = 0, other = 0;
        switch (n) {
          case 0: other = 21; int late = 4; r = late; break;
          default: r = 3; break;
          case 2: other = 22;
        }
        for (int i = 0; i < 3; i++) {
          if (i == n) goto next;
          r += 2;
          next: other = 23;
        }
        printf("@1 %d\\n", r);
        """
    reduced(program(body), gone=["other"], kept=["case 0: ;", "next: ;"])


def test_an_else_stays_with_its_own_if(reduced):
    body = """
        int r = 0, other = 0;
        if (n > 0) if (n > 1) r = 1; else other = 1; else r = 2;
        if (n > 5) r += 10; else other = 2;
        printf("@1 %d\\n", r);
        """
    reduced(program(body), gone=["other"], kept=["r += 10;\n"])


def test_plain_pdg_loses_jumps_and_the_extraction_does_not_hide_it(reduced):
    body = """
        int r = 0;
        for (int i = 0; i < 9; i++) { if (i > n) break; r += i; }
        printf("@1 %d\\n", r);
        """
    reduced(program(body), kept=["break"])
    reduced(program(body), gone=["break"], same=False, jumps="pdg")


def test_a_function_gets_all_that_its_kept_code_reads_from_every_kept_call(reduced):
    before = """
        int a, b;
        void both(int *p, int divisor) { a = *p; b = 100 / divisor; }
        """
    body = """
        int one = n + 1, r;
        both(&one, 5);
        r = a;
        both(&n, one);
        printf("@1 %d\\n", r + b);
        """
    reduced(program(body, before), kept=["both(&one, 5)", "both(&n, one)"])


def test_a_macro_call_stays_or_goes_whole(reduced):
    before = """
        #define API
        #define BOTH(a, b, by) do { (a) += 1; (b) = 100 / (by); } while (0)
        #define EACH(i, n) for (int i = 0; i < (n); i++)
        #define DECLARE(x, y) int x = 1, y = 2
        #define TWO n, 9
        #define STEP(x) { x++; }
        #define GETTERS(x) int get_##x(void) { return x; } int has_##x(void) { return x != 0; }
        int size = 3;
        GETTERS(size)
        API int dead(void) { return 41; }
        int first(int a, int b) { return a; }
        """
    body = """
        int r = 0, other = 0, by = n + 1;
        DECLARE(late, never);
        late = first(TWO);
        EACH(k, late) BOTH(r, other, by);
        STEP(r);
        EACH(j, 42) BOTH(other, other, 43);
        printf("@1 %d\\n", r + get_size());
        """
    reduced(
        program(body, before), gone=["API int", "41", "42", "43"], kept=["by = n + 1", "STEP(r);"]
    )


def test_directives_outlive_the_code_around_them(reduced):
    body = """
        int r = n, other = 0;
        if (n > 44) {
        #define STEP 3
          other = 45;
        }
        #ifdef ELSEWHERE
        if (n > 1) {
        #else
        if (n > 46) {
        #endif
          other = 47;
        }
        while (other > 48) {
        #if 0
          other = 49;
        #endif
        }
        printf("@1 %d\\n", r + STEP);
        """
    reduced(program(body), gone=[*map(str, range(44, 50)), "#if 0"], kept=["#ifdef ELSEWHERE"])


def test_what_is_still_named_stays_across_files(reduced):
    main = program(
        """
        int (*table[])(int) = {twice, noisy};
        printf("@1 %d\\n", table[n & 1](n) * 0 + (int) sizeof buffer + inlined(n));
        """,
        '#include "library.h"\nstatic int helper(void);\nstatic int helper(void) { return 51; }',
    )
    header = """
        extern char buffer[16];
        int twice(int), noisy(int), spare(int);
        static inline int inlined(int x) { return x + 1; }
        static inline int idle(int x) { return x + 52; }
        """
    library = """
        #include "library.h"
        char buffer[16] = "fifty-three";
        static int helper(void) { return 2; }
        int twice(int x) { return helper() * x; }
        int noisy(int x) { buffer[0] = 54; return x; }
        int spare(int x) { return 55; }
        """
    files = {"main.c": main, "library.h": header, "library.c": library}
    reduced(files, gone=["helper(void);", "51", "idle", "fifty", "54", "55"], kept=["buffer[16];"])


def test_computed_gotos_and_statement_expressions(reduced):
    body = """
        static void *const targets[] = {&&even, &&odd};
        int r = ({ int t = n; t * 2; }), other = 0;
        goto *targets[n & 1];
        even: r++;
        odd: other = 56;
        printf("@1 %d\\n", r);
        """
    reduced(program(body), gone=["other"])


def test_a_function_that_promises_not_to_return_does_not(reduced):
    before = """
        _Noreturn void die(int code) {
          printf("@1 %d\\n", code);
          exit(0);
        }
        """
    reduced(program("\ndie(n);\n", before), kept=["exit(0)"])


def test_a_longjmp_keeps_somewhere_to_land(reduced):
    before = """
        #include <setjmp.h>
        static jmp_buf retry;
        static int tries;
        static void attempt(int n) { if (++tries < n) longjmp(retry, 1); }
        """
    body = """
        if (setjmp(retry)) puts("again");
        attempt(n);
        printf("@1 %d\\n", tries);
        """
    reduced(program(body, before), gone=["again"], kept=["setjmp(retry);"])


def test_a_file_that_is_included_inside_a_function_stays_whole(reduced):
    body = """
        #include "table.h"
        printf("@1 %d\\n", table[n & 1]);
        """
    reduced({"main.c": program(body), "table.h": "static int table[2] = {3, 4};\n"})


def test_a_header_that_is_a_template_stays_whole(reduced):
    before = """
        #define NAME twice
        #define FACTOR 2
        #include "scale.h"
        """
    files = {
        "main.c": program('\nprintf("@1 %d\\n", twice(n));\n', before),
        "scale.h": "static int NAME(int x) { return FACTOR * x; }\n#undef NAME\n",
    }
    reduced(files, kept=["FACTOR * x"])


def test_local_types_and_lengths_stay_with_their_users(reduced):
    body = """
        enum { STEP = 3 };
        typedef struct { int v; } box;
        typedef long idle;
        struct never { int w; };
        int length = n + 2;
        int items[length];
        box b;
        int *made = count(sizeof *made);
        items[1] = STEP;
        b.v = items[1];
        printf("@1 %d\\n", b.v + bytes);
        """
    before = "int bytes; void *count(int size) { bytes += size; return 0; }"
    reduced(program(body, before), gone=["idle", "never"], kept=["length = n + 2"])


def test_strict_c89_stays_free_of_warnings(reduced, tmp_path):
    text = reduced("""
        #include <stdio.h>
        enum side { LEFT, RIGHT };
        static int total;
        static int add(int by);
        static int idle(void);
        static int idle(void) { return 1; }
        static int add(int by) { total += by; return idle(); }
        static void choose(int n) {
          switch (n) {
            case 2: total++; break;
            default: puts("other");
          }
          switch ((enum side) (n & 1)) { case LEFT: puts("left"); break; case RIGHT: total++; }
        }
        int main(int argc, char **argv) {
          int unused = 5;
          int step = argc + 1;
          if (argc > 9) goto end;
          unused = add(step);
          choose(argc);
          printf("@1 %d\\n", total);
        end:
          return unused + !argv;
        }
        """)
    (tmp_path / "main.c").write_text(text)
    flags = [
        "-std=c89",
        "-pedantic",
        "-Wall",
        "-Wswitch-default",
        "-Werror",
        "-c",
        "-o",
        tmp_path / "main.o",
    ]
    subprocess.run(["gcc", *flags, tmp_path / "main.c"], check=True)
