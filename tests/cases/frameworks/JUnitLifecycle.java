import java.util.stream.Stream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
class JUnitLifecycle {
  static int base;
  int step, spare;
  @BeforeAll static void once() { base = 1; } //= in
  @BeforeEach void each() {
    step = 2; //= in
    spare = 3; //= out
  }
  static Stream<Integer> sizes() { return Stream.of(4, 5); } //= in`4`
  static Stream<Integer> others() { return Stream.of(6); } //= out
  @ParameterizedTest @MethodSource("sizes") void adds(int size) {
    int sum = base + step + size;
    Assertions.assertTrue(sum > 0); //= slice`sum`
  }
}
