"""Each form of the effect language, as a user would write it in the settings file."""

import json

from tests.support import check


def check_c(models, source):
    table = "".join(f"{json.dumps(head)} = {json.dumps(text)}\n" for head, text in models.items())
    result = check({"slicelens.toml": f"[c.models]\n{table}", "main.c": source})
    assert not result.assumptions


def check_java(settings, source):
    result = check({"slicelens.toml": settings, "Main.java": source})
    assert not result.assumptions


def test_empty_effects_read_the_arguments_and_write_nothing():
    check_c(
        {"int checksum(data)": "", "trace(...)": ""},
        """
        int main(int argc, char **argv) {
          int data[2], other[2];
          data[0] = argc; //= in
          other[0] = argc; //= out
          trace("data", data); //= out
          return checksum(data); //= slice`checksum(data)`
        }
        """,
    )


def test_a_mentioned_parameter_is_not_read():
    check_c(
        {"int is_set(block)": "block"},
        """
        int main(int argc, char **argv) {
          int data[2];
          data[0] = argc; //= out
          int set = is_set(data);
          return set; //= slice`set`
        }
        """,
    )


def test_stores_are_weak_and_depend_on_every_argument():
    check_c(
        {"fill(target, value, count)": "*target = value"},
        """
        int main(int argc, char **argv) {
          int cell = 1; //= in
          int count = argc; //= in
          fill(&cell, 2, count); //= in
          return cell; //= slice`cell`
        }
        """,
    )


def test_fields_and_fresh_objects_are_told_apart():
    check_c(
        {
            "void *queue_new()": "return new",
            "queue_push(queue, item)": "queue.items = item",
            "queue_name(queue, name)": "queue.name = read(name)",
            "void *queue_pop(queue)": "return queue.items",
        },
        """
        int main(int argc, char **argv) {
          int x = 0, y = 0;
          void *first = queue_new(), *second = queue_new();
          queue_push(first, &x); //= in
          queue_push(second, &y); //= out
          queue_name(first, "jobs"); //= out
          *(int *)queue_pop(first) = argc; //= in
          *(int *)queue_pop(second) = argc; //= out
          return x; //= slice`x`
        }
        """,
    )


def test_either_carries_pointers_and_a_sum_does_not():
    check_c(
        {"int *pick(a, b)": "return a | b", "int *hashed(a)": "return a + 0"},
        """
        int main(int argc, char **argv) {
          int x = 0, y = 0;
          *pick(&x, &y) = 1; //= in
          *hashed(&y) = 2; //= out
          return y; //= slice`y`
        }
        """,
    )


def test_library_state_links_calls():
    check_c(
        {"set_mode(mode)": "@codec.mode = mode", "set_log(level)": "@log.mode = level"}
        | {"int encode(value)": "@codec.mode"},
        """
        int main(int argc, char **argv) {
          set_mode(argc); //= in
          set_log(argc); //= out
          int code = encode(1);
          set_mode(0); //= out
          return code; //= slice`code`
        }
        """,
    )


def test_a_callback_may_not_run_and_its_result_decides_the_next_round():
    check_c(
        {"walk(tree, visit)": "repeat (tree.size) visit(tree.items)"},
        """
        static int visits, last;
        static int visit(int item) {
          visits++; //= in
          last = 2; //= in
          return item > 3; //= in
        }
        int main(int argc, char **argv) {
          last = 1; //= in
          walk(argv, visit);
          return visits + last; //= slice`visits + last`
        }
        """,
    )


def test_an_assigned_name_feeds_later_rounds():
    check_c(
        {"int fold(start, step)": "total = start; repeat (0) total = step(total); return total"},
        """
        static int seen;
        static int step(int total) {
          seen = total;
          return total + 7; //= in
        }
        int main(int argc, char **argv) {
          fold(argc, step);
          return seen; //= slice`seen`
        }
        """,
    )


def test_halting_guards_what_follows():
    check_c(
        {"require(condition, ...)": "if (condition) halt", "die()": "halt"},
        """
        int main(int argc, char **argv) {
          int value = 1; //= in
          require(argc > 1, "usage"); //= in
          if (argc > 2) {
            value = 2; //= out
            die(); //= in
          }
          return value; //= slice`value`
        }
        """,
    )


def test_a_later_callback_sees_later_writes():
    check_c(
        {"on_tick(handler)": "later handler()"},
        """
        static int level, shown;
        static void tick(void) {
          shown = level; //= slice`level`
        }
        int main(int argc, char **argv) {
          on_tick(tick); //= in
          level = argc; //= in
          return 0;
        }
        """,
    )


def test_a_users_model_replaces_the_bundled_one():
    check_c(
        {"int rand()": ""},
        """
        int main(int argc, char **argv) {
          srand(argc); //= out
          int value = rand();
          return value; //= slice`value`
        }
        """,
    )


BOX = """
[java.models."org.lib.Box<T>"]
fails = ""
"new()" = ""
"void put(T item)" = "this.items = item"
"T get() throws IllegalStateException" = "return this.items"
"void label(String text)" = "this.label = text"
"void each(Consumer<T> action)" = "repeat (this.items) action(this.items)"
"Supplier<T> later()" = "return new Supplier { get() { return this.items } }"
"static void require(boolean condition)" = "if (condition) throw IllegalArgumentException"
"""


def test_a_java_class_is_typed_and_modelled():
    check_java(
        BOX,
        """
        import org.lib.Box;
        class Main {
          int count, other;
          public static void main(String[] args) {
            Box<Main> box = new Box<>();
            Main item = new Main();
            box.put(item); //= in
            box.label("items"); //= out
            box.get().count = 1; //= in
            box.each(each -> each.count++); //= in
            box.get().other = 2; //= out
            System.out.println(item.count); //= slice`item.count`
          }
        }
        """,
    )


def test_a_function_object_runs_when_it_is_called():
    check_java(
        BOX,
        """
        class Main {
          public static void main(String[] args) {
            var box = new org.lib.Box<String>();
            var supplier = box.later();
            box.put("early"); //= in
            String value = supplier.get();
            box.put("late"); //= out
            System.out.println(value); //= slice`value`
          }
        }
        """,
    )


def test_throwing_always_guards_and_failing_only_when_caught():
    check_java(
        BOX,
        """
        import org.lib.Box;
        class Main {
          public static void main(String[] args) {
            Box<String> box = new Box<>();
            Box.require(args.length > 1); //= in
            box.get(); //= out
            int state = 0;
            try {
              box.label("no failure"); //= out
              box.get(); //= in
            } catch (IllegalStateException e) {
              state = 1;
            }
            System.out.println(state); //= slice`state`
          }
        }
        """,
    )


def test_a_table_adds_to_a_bundled_class():
    check_java(
        """
        [java.models."java.util.List<E>"]
        "void addTwice(E item)" = "this.items = item"
        """,
        """
        class Main {
          public static void main(String[] args) {
            java.util.List<String> list = new java.util.ArrayList<>();
            list.addTwice("a"); //= in
            list.get(0); //= out
            System.out.println(list.size()); //= slice`list.size()`
          }
        }
        """,
    )


def test_a_result_named_by_a_typedef_may_be_a_pointer():
    check_c(
        {"handle same(value)": "return value"},
        """
        typedef int *handle;
        handle same(handle);
        int main(int argc, char **argv) {
          int x = 0;
          *same(&x) = argc; //= in
          return x; //= slice`x`
        }
        """,
    )


def test_a_logging_facade_needs_no_model_of_the_users():
    check_java(
        "",
        """
        import java.util.*;
        import org.slf4j.*;
        class Main {
          static final Logger LOG = LoggerFactory.getLogger(Main.class);
          public static void main(String[] args) {
            List<String> names = new ArrayList<>();
            names.add("a"); //= in
            LOG.info("names {} of {}", names, args); //= out
            System.out.println(names.size()); //= slice`names.size()`
          }
        }
        """,
    )


def test_a_callback_that_may_be_null_is_no_unknown_call():
    check_c(
        {"on_open(hook)": "*@opening = hook", "start()": "(*@opening)?(); (*@closing)?()"},
        """
        static int opened, other;
        static void count(void) { opened++; } //= in
        int main(void) {
          on_open(count); //= in
          other = 1; //= out
          start(); //= in
          return opened; //= slice`opened`
        }
        """,
    )


def test_a_users_model_sets_no_errno_unless_it_says_so():
    check_c(
        {"quiet()": "", "failing()": "@errno[0] = 0"},
        """
        int main(void) {
          quiet(); //= out
          failing(); //= in
          return errno; //= slice`errno`
        }
        """,
    )
