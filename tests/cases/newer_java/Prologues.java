import module java.base;
import module java.sql;
public class Prologues {
  class Inner { int size; Inner(int size) { this.size = size; } }
  static class Sub extends Inner {
    int first = 1; //= out
    Sub(Prologues outer, int size) {
      if (size < 0) { throw new IllegalArgumentException(); } //= in
      outer.super(size + 1); //= in`1`
    }
  }
  record Range(int low, int high) {
    Range(String text) {
      List<String> parts = Arrays.asList(text.split("-")); //= in
      int high = 9; //= out
      this(parts.size(), high);
    }
  }
  void main() {
    int got = new Sub(this, 2).size + new Range("1-2").low();
    IO.println(got); //= slice`got`
  }
}
