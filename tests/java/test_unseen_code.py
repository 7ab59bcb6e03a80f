"""Missing jars, generated members, frameworks, and projects with several modules."""

from tests.support import check


def messages(result):
    return " ".join(remark.message for remark in result.assumptions)


def test_a_call_into_a_missing_jar_may_change_its_arguments():
    result = check("""
        import org.absent.Mapper;
        class Client {
          static class Data { int size; }
          public static void main(String[] args) {
            Data data = new Data();
            int local = 3; //= out
            new Mapper().fill(data); //= in
            System.out.println(data.size); //= slice`data.size`
          }
        }
    """)
    assert "Mapper.fill" in messages(result)


def test_a_constructor_that_is_not_there():
    result = check("""
        @lombok.Data class Account {
          private int balance;
          private int limit = 100; //= in
          public static void main(String[] args) {
            Account account = new Account(5); //= in`5`
            account.balance += 2; //= in
            int seen = account.getBalance(); //= slice`seen`
          }
        }
    """)
    assert "new Account" in messages(result)


def test_a_method_that_is_not_written_yet_may_use_the_fields_of_its_class():
    check("""
        class Counter {
          private static int total;
          public static void main(String[] args) {
            int step = 2; //= in
            add(step); //= in
            System.out.println(total); //= slice`total`
          }
        }
    """)


def test_a_field_reached_through_an_unknown_type_aliases_the_declared_one():
    check("""
        import org.absent.Cache;
        class Client {
          static class Data { int size, other; }
          static void run(Cache cache, Data data) {
            cache.entry.size = 4; //= in
            cache.entry.other = 5; //= out`5`
            int seen = data.size; //= slice`seen`
          }
        }
    """)


def test_a_method_reached_through_an_unknown_type_may_be_ours():
    check("""
        import org.absent.Cache;
        class Client {
          private static int hits;
          static class Data { void touch() { hits++; } } //= in
          public static void main(String[] args) {
            Cache.wrap(new Data()).get().touch(); //= in
            System.out.println(hits); //= slice`hits`
          }
        }
    """)


def test_a_field_inherited_from_a_missing_class():
    result = check("""
        class Panel extends org.absent.Widget {
          void run(int n) {
            width = n; //= in
            int local = n; //= out
            int seen = this.width; //= slice`seen`
          }
        }
    """)
    assert "width" in messages(result)


def test_a_missing_superclass_may_call_what_overrides_it():
    check("""
        class Panel extends org.absent.Widget {
          private static int paints;
          @Override protected void paint() { paints++; } //= in
          public static void main(String[] args) {
            new Panel().show(); //= in
            System.out.println(paints); //= slice`paints`
          }
        }
    """)


def test_lambdas_and_references_handed_to_unseen_code_may_run():
    check("""
        import org.absent.Events;
        class Client {
          private static int a, b, c;
          static void bump(int x, int y) { b += y; } //= in
          static void idle() { c++; } //= out
          public static void main(String[] args) {
            Events.on(event -> a++, Client::bump); //= in`a++`
            System.out.println(a + b); //= slice`a + b`
          }
        }
    """)


def test_unseen_code_may_throw_what_is_caught():
    check("""
        import org.absent.*;
        class Client {
          static void run(Store store) {
            int failed = 0;
            try {
              store.save(); //= in
            } catch (StoreException e) {
              failed = 1; //= in
            }
            System.out.println(failed); //= slice`failed`
          }
        }
    """)


def test_unseen_code_guards_nothing_when_nothing_is_caught():
    check("""
        import org.absent.*;
        class Client {
          static void run(Store store) throws StoreException {
            store.save(); //= out
            int after = 1; //= in
            System.out.println(after); //= slice`after`
          }
        }
    """)


def test_an_argument_of_unknown_type_keeps_every_overload_that_could_take_it():
    check("""
        class Client {
          static int pick(int n) { return 1; } //= in
          static int pick(String s) { return 2; } //= in
          static int pick(int n, int m) { return 3; } //= out
          static void run() {
            int r = pick(org.absent.Source.next()); //= slice`r`
          }
        }
    """)


def test_an_injected_field_may_hold_any_implementation():
    check("""
        class Controller {
          interface Store { int load(); }
          static class Disk implements Store {
            int size;
            public int load() { return size; } //= in
            public void grow() { size++; } //= in
          }
          static class Stub implements Store { public int load() { return 0; } }
          @Inject private Store store = new Stub();
          @Handler private void handle() {
            int r = store.load(); //= slice`r`
          }
        }
    """)


def module(name, value, label):
    return {
        f"{name}/pom.xml": "<project/>",
        f"{name}/src/main/java/app/Config.java": f"""
            package app;
            public class Config {{
              static int size = {value}; //= {label}
              int get() {{ return size; }} //= {label}
            }}
        """,
    }


def test_the_same_class_name_in_two_modules():
    main = """
        package app;
        class Main {
          public static void main(String[] args) {
            int r = new Config().get(); //= slice`r`
          }
        }
    """
    check({**module("a", 1, "out"), **module("b", 2, "in"), "b/src/test/java/app/Main.java": main})


def test_a_choice_between_two_modules_is_reported():
    main = "class Main { int r = new app.Config().get(); } //= slice`r`"
    result = check({**module("a", 1, "in"), **module("b", 2, "out"), "c/Main.java": main})
    assert "Several files declare Config" in messages(result)


def test_folders_need_not_match_packages():
    check(
        {
            "Main.java": """
                import deep.name.Tool;
                class Main { int r = Tool.size() + new Helper().size; } //= slice`r`
            """,
            "lib/Tool.java": """
                package deep.name;
                public class Tool { public static int size() { return 1; } } //= in
            """,
            "Tool.java": "class Tool { static int size() { return 2; } } //= out",
            "Helpers.java": "class Helper { int size = 3; } //= in",
        }
    )


def test_a_class_of_the_workspace_wins_over_the_model():
    check(
        {
            "Main.java": """
                import java.util.ArrayList;
                class Main { int r = new ArrayList<String>().size(); } //= slice`r`
            """,
            "java/util/ArrayList.java": """
                package java.util;
                public class ArrayList<E> { public int size() { return 42; } } //= in`42`
            """,
        }
    )


def test_cyclic_inheritance_ends():
    check("""
        class A extends B { int x = 1; } //= in
        class B extends A implements B.C { int y = x; }
        class D<T extends U, U extends T> {
          int run(T t) { return new A().x + t.hashCode(); } //= slice`new A().x`
        }
    """)
