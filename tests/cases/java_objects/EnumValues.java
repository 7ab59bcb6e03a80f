public class EnumValues {
  enum Coin {
    SMALL(1, "s"), //= in`1` out`"s"`
    LARGE(50, "l"); //= in`50` out`"l"`
    final int worth;
    final String tag;
    Coin(int worth, String tag) {
      this.worth = worth; //= in
      this.tag = tag; //= out
    }
  }
  public static void main(String[] args) {
    String name = "SMALL"; //= in
    int sum = Coin.valueOf(name).worth;
    for (Coin coin : Coin.values()) sum += coin.worth + coin.ordinal(); //= in
    System.out.println(sum); //= slice`sum`
  }
}
