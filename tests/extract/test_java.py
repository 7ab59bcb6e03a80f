import textwrap

import pytest


def program(body, members="", after=""):
    return {
        "Main.java": "import java.io.*;\nimport java.util.*;\nimport java.util.function.*;\n"
        f"public class Main {{{textwrap.indent(textwrap.dedent(members), '  ')}\n"
        "  public static void main(String[] args) throws Exception {\n"
        "    int n = Integer.parseInt(args[0]);"
        f"{textwrap.indent(textwrap.dedent(body), '    ')}  }}\n}}\n{textwrap.dedent(after)}"
    }


def test_the_output_is_the_users_text_with_the_comments_of_what_stays(reduced):
    text = reduced("""
        import java.util.ArrayList;
        import java.util.List;

        /** Counts. */
        public class Counter {
            /** For the log. */
            private final List<String> log = new ArrayList<>();
            private int total, calls;

            /** Adds. */
            long add(int amount, String reason) {
                log.add(reason); // Why.
                total += amount; // How much.
                return ++calls;
            }

            @Override
            public String toString() {
                return log.toString();
            }

            public static void main(String[] args) {
                Counter counter = new Counter();
                long calls = counter.add(args.length, "first " + args[0]);
                System.out.println("@1 " + counter.total);
            }
        }
        """)
    assert text == textwrap.dedent("""\
        /** Counts. */
        public class Counter {
            private int total;

            /** Adds. */
            long add(int amount, String reason) {
                total += amount; // How much.
                return 0L;
            }

            public static void main(String[] args) {
                Counter counter = new Counter();
                counter.add(args.length, null);
                System.out.println("@1 " + counter.total);
            }
        }
        """)


def test_placeholders_choose_the_same_overload(reduced):
    members = """
        static int pick(int a, long b) { return a + 1; }
        static int pick(int a, int b) { return a + 2; }
        static int pick(int a, String b) { return a + 3; }
        static int pick(int a, Object b) { return a + 4; }
        static int pick(int a, char b) { return a + 55; }
        static int pick(int a, Named b) { return a + 5; }
        static <T> T first(T a, T b) { return a; }
        """
    body = """
        long wide = 31;
        Object thing = "thirty-two";
        int[][] grid = {{33, n}, {34, 35}};
        int r = pick(n, wide) * pick(n, n + 36) * pick(n, "x" + 37) * pick(n, thing);
        r += pick(n, new Child());
        System.out.println("@1 " + r + first("a", "b").length() + grid[0][1]);
        """
    files = program(body, members) | {
        "Named.java": "public class Named { }",
        "Child.java": "public class Child extends Named { }",
    }
    reduced(files, kept=["(Child) null"], gone=["31", "thirty", "33", "36", "37", "55"])


def test_an_initialiser_is_added_only_where_definite_assignment_needs_one(reduced):
    members = "\nstatic int safe(int n) throws IOException { return n + 1; }"
    body = """
        int overwritten = 41;
        overwritten = n;
        int chosen = 42;
        switch (n) { case 0: chosen = 1; break; default: chosen = 2; }
        int skipped;
        if (n > 0 && (skipped = n) > 1) chosen += skipped;
        int tried;
        try { tried = safe(n); } catch (IOException e) { tried = 44; }
        System.out.println("@1 " + overwritten + chosen + tried);
        """
    kept = ["int overwritten;", "int chosen;", "int skipped;", "int tried = 0;"]
    reduced(program(body, members), gone=["41", "42"], kept=kept)


def test_final_fields_and_constructors(reduced):
    after = """
        class Base {
          final int used, unused;
          final String label = "fifty";
          Base(int used, int unused) { this.used = used; this.unused = unused + 51; }
        }
        class Derived extends Base {
          final int extra;
          Derived(int used) { this(used, 52); }
          Derived(int used, int extra) { super(used, 53); this.extra = extra; }
          Derived(String never) { super(54, 55); extra = 56; }
        }
        class Bystander extends Base { Bystander() { super(Math.abs(-1), 2); } }
        record Pair(int left, int right) {
          Pair(int left, int right) { this.left = left; this.right = right + 57; }
        }
        """
    body = """
        Base base = new Derived(n);
        if (base instanceof Bystander) n++;
        Pair pair = new Pair(n, 58);
        System.out.println("@1 " + base.used + n + pair.left());
        """
    reduced(
        program(body, after=after),
        gone=["fifty", "never", "used, unused;", *map(str, range(51, 59))],
    )


def test_a_superclass_constructor_gets_what_it_reads_whenever_it_runs(reduced):
    after = """
        class Base {
          static String name;
          int length;
          Base() { length = name.length(); }
        }
        class Derived extends Base { int own; }
        """
    body = """
        Base.name = "first";
        Derived derived = new Derived();
        derived.own = n;
        Base.name = "second";
        System.out.println("@1 " + derived.own + new Base().length);
        """
    reduced(program(body, after=after), kept=['"first"'])


def test_overriding_and_abstract_methods_stay_as_stubs(reduced):
    after = """
        interface Shape { void grow(); int corners(); }
        class Square implements Shape, Comparable<Square> {
          int side;
          public void grow() { side++; }
          public int corners() { return 61; }
          public int compareTo(Square other) { return 62; }
        }
        class Fixed extends Square { @Override public void grow() { System.out.println(63); } }
        class Items extends AbstractList<String> {
          int count;
          public String get(int i) { return "sixty-four"; }
          public int size() { return 65; }
        }
        """
    body = """
        Square square = n > 1 ? new Square() : new Fixed();
        ((Shape) square).grow();
        boolean listed = (Object) square instanceof Items;
        System.out.println("@1 " + square.side + listed);
        """
    gone = ["corners", "62", "63", "sixty", "65"]
    reduced(program(body, after=after), gone=gone, kept=["@Override public void grow() { }"])


def test_catch_clauses_stay_while_they_may_stop_an_exception(reduced):
    members = """
        static int count;
        static void risky(int n) throws IOException { if (n > 1) throw new IOException(); count++; }
        static void noisy() throws InterruptedException { System.out.println(71); }
        """
    body = """
        int other = 0;
        try { risky(n); } catch (IOException e) { other = 72; } finally { other = 73; }
        try { count += 2; noisy(); } catch (InterruptedException e) { other = 74; }
        try { risky(n - 1); noisy(); } catch (IOException | InterruptedException e) { other = 75; }
        try { other = 76 / n; } catch (ArithmeticException e) { count += 10; }
        System.out.println("@1 " + count);
        """
    kept = ["count += 2; }\n", "if (false) throw (InterruptedException) null; risky"]
    reduced(program(body, members), gone=["finally", *map(str, range(71, 76))], kept=kept)


def test_finally_and_resources_run_on_every_way_out(reduced):
    members = """
        static int count;
        static class Door implements AutoCloseable { public void close() { count *= 2; } }
        static int leave(int n) {
          int divisor = 1;
          try (Door door = new Door(); StringReader idle = new StringReader("idle")) {
            if (n > 1) { divisor = 2; return 81; }
            count++;
          } finally { count += 10 / divisor; }
          return 82;
        }
        """
    body = """
        leave(n);
        System.out.println("@1 " + count);
        """
    reduced(program(body, members), gone=["81", "82"], kept=["new Door()"])


def test_switches_stay_exhaustive_and_their_declarations_in_scope(reduced):
    members = "\nenum Size { SMALL(91), LARGE(92); final int mass; Size(int m) { mass = m; } }"
    body = """
        int r = 0, other = 0;
        switch (n) {
          case 0: int shared = 93; other = shared; break;
          case 1: ; other = 94; break;
          case 2: shared = 2; r = shared; break;
          case 3: other = 95;
        }
        switch (n) { case 0 -> other++; case 7 -> r += 5; case 8 -> { other = 96; } }
        r += switch (Size.values()[n & 1]) {
          case SMALL -> 1;
          case LARGE -> { other = 97; yield 2; }
        };
        System.out.println("@1 " + r);
        """
    reduced(program(body, members), gone=["other", "mass", *map(str, range(91, 98))])


def test_lambdas_and_local_classes(reduced):
    members = "\ninterface Step { int apply(int x); }"
    body = """
        int[] other = {0};
        final int by = n + 1;
        class Local { int get() { other[0] = 21; return by; } }
        class Idle { }
        Step step = x -> { other[0] = 22; if (x > 9) throw new Error(); return x * by; };
        Runnable never = () -> other[0] = 23;
        IntSupplier made = new IntSupplier() {
          public int getAsInt() { other[0] = 24; return new Local().get(); }
        };
        Function<Integer, Integer> absolute = Math::abs;
        System.out.println("@1 " + step.apply(made.getAsInt()) + absolute.apply(n));
        """
    reduced(program(body, members), gone=["Idle", "never", "21", "22", "23", "24"])


def test_labels_and_endless_loops(reduced):
    members = """
        static int count;
        static int spin(int n) {
          final boolean forever = 1 < 2;
          idle: while (forever) {
            rows: for (int i = 0, other = 31; i < 3; i++, other++) {
              for (int each : new int[] {1, 2}) { if (each > n) continue rows; count++; }
            }
            if (count > 4 || n == 0) return 32;
          }
        }
        """
    body = """
        spin(n);
        System.out.println("@1 " + count);
        """
    reduced(program(body, members), gone=["idle", "other", "32"], kept=["continue rows"])


@pytest.mark.parametrize(
    "loop",
    [
        "do { STEP } while (ON);",
        "do { STEP } while (Flags.ON && !Flags.OFF);",
        "again: while (Flags.SIZE > 'a') { STEP }",
        "try { for (; (boolean) Flags.ON; ) { STEP } } finally { count++; }",
        "if (n > 9) do { STEP } while (ON); else do { STEP } while (ON);",
        "do { STEP } while (Flags.OFF); return 33;",
        "do { STEP } while (OFF); count++; return 33;",
    ],
)
def test_a_loop_whose_condition_is_a_named_constant(reduced, loop):
    members = f"""
        static final boolean ON = true, OFF = !ON;
        static int count;
        static int spin(int n) {{
          {loop.replace("STEP", "if (++count > n) return 32;")}
        }}
        """
    flags = (
        "class Flags { static final boolean ON = true, OFF = false; static final int SIZE = 99; }"
    )
    files = program('spin(n);\nSystem.out.println("@1 " + count);\n', members)
    reduced(files | {"Flags.java": flags}, gone=["32"], kept=["++count > n"])


def test_files_that_hold_nothing_of_the_slice_are_emptied(reduced):
    files = {
        "app/Main.java": """
            package app;
            import static library.Numbers.twice;
            import static library.Numbers.thrice;
            import idle.*;
            import idle.Log;
            public class Main {
              static final String REASON = "un" + "checked", SPARE = "spare";
              public static void main(String[] args) {
                @SuppressWarnings(REASON) int count = args.length;
                Log.write(thrice(1));
                System.out.println("@1 " + twice(count));
              }
            }
            """,
        "library/Numbers.java": """
            package library;
            public class Numbers {
              private Numbers() { }
              public static int twice(int x) { return 2 * x; }
              public static int thrice(int x) { return 3 * x; }
            }
            """,
        "idle/Log.java": "package idle;\npublic class Log { public static void write(int x) {} }",
    }
    reduced(files, gone=["Log", "thrice", "SPARE"], kept=["package idle;", '"un" + "checked"'])
