"""A thin slice follows values through the library, but not what only selects them."""

from tests.support import check


def test_an_element_comes_from_its_insertion_and_not_from_the_index():
    check(
        """
        import java.util.*;
        class Main {
          public static void main(String[] args) {
            List<String> names = new ArrayList<>(); //= out
            String name = "ada".repeat(2); //= in
            names.add(name); //= in
            int index = args.length; //= out
            System.out.println(names.get(index)); //= slice`names.get(index)`
          }
        }
        """,
        thin=True,
    )


def test_a_copied_string_comes_from_the_literal_and_not_from_the_size():
    check(
        """
        #include <string.h>
        int main(int argc, char **argv) {
          const char *greeting = "hello"; //= in
          int size = argc; //= out
          char text[8];
          strncpy(text, greeting, size); //= in
          return text[0]; //= slice`text[0]`
        }
        """,
        thin=True,
    )
