package shop.prices;
public class Prices {
  public static int rate, spare;
  public static int quote(int n) { return n * rate; } //= in
}
