public class Alternatives {
  sealed interface Ball {}
  record Red() implements Ball {}
  record Blue(int n) implements Ball {}
  record Green(int n) implements Ball {}
  record Box<T>(T ball, int weight) {}
  public static void main(String[] args) {
    Ball ball = args.length > 0 ? new Red() : new Green(1); //= in`args.length`
    int weight = 2; //= out
    int limit = 3; //= in
    Box<Ball> box = new Box<>(ball, weight);
    int kind = switch (box) {
      case Box(Red _, _), Box(Alternatives.Blue(int _), var _) when limit > 2 -> 1; //= in`Red`
      default -> 0;
    };
    switch (ball) {
      case Red(), Blue _: kind++; break; //= in
      case Green(_): break;
    }
    java.util.function.IntBinaryOperator zero = (_, _) -> 0;
    try (var _ = new java.io.StringReader("")) { kind += zero.applyAsInt(1, 2); }
    System.out.println(kind); //= slice`kind`
  }
}
