import static org.junit.jupiter.api.Assertions.*;
import java.util.*;
public class AssertionsChangeNothing {
  static int seen;
  static void fill(List<String> names) {
    names.add("b"); //= in
    seen++; //= out
    throw new IllegalStateException();
  }
  void test() {
    List<String> names = new ArrayList<>();
    names.add("a"); //= in
    assertEquals(List.of("a"), names); //= out
    assertEquals(1, names.size(), "one"); //= out
    assertNotNull(names); //= out
    assertThrows(IllegalStateException.class, () -> fill(names)); //= in
    int size = names.size(); //= slice`size`
  }
}
