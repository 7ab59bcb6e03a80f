import lombok.*;
import lombok.experimental.FieldDefaults;
public class Constructors {
  @RequiredArgsConstructor(staticName = "of") static class Pair<T> {
    final T left;
    int unset;
    @NonNull T right;
  }
  @AllArgsConstructor static class Limit {
    int most = 100; //= out
    final int least = Integer.parseInt("1"); //= in
  }
  @FieldDefaults(makeFinal = true) @RequiredArgsConstructor static class Span { int from; int to; }
  @Getter @AllArgsConstructor enum Coin {
    PENNY(1, "p"); //= in`1` out`"p"`
    private final int cents;
    private final String sign;
  }
  public static void main(String[] args) {
    int left = 1; //= value
    int right = 2; //= reach
    Pair<Integer> pair = Pair.of(left, right);
    Limit limit = new Limit(7); //= in`7`
    Span span = new Span(8, 9); //= out`8` in`9`
    int got = pair.left + limit.most + limit.least + span.to + Coin.PENNY.getCents();
    System.out.println(got); //= slice`got`
  }
}
