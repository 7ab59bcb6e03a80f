import java.util.*;
public class EnumConstants {
  enum Coin {
    SMALL(1), LARGE(5); //= in
    int worth;
    Coin(int worth) {
      this.worth = worth; //= in
    }
  }
  public static void main(String[] args) {
    Coin.SMALL.worth += args.length; //= in
    int sum = Coin.values().length + Coin.valueOf("SMALL").ordinal();
    for (Coin coin : EnumSet.allOf(Coin.class)) sum += coin.worth;
    Coin.LARGE.worth = 0; //= out
    System.out.println(sum); //= slice`sum`
  }
}
