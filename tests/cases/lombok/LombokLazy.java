import lombok.Getter;
public class LombokLazy {
  static int rate = 1;
  static class Price {
    @Getter(lazy = true) private final int amount = rate * 10;
  }
  public static void main(String[] args) {
    Price price = new Price();
    rate = 4; //= in
    int got = price.getAmount();
    int spare = args.length; //= out
    System.out.println(got); //= slice`got`
  }
}
