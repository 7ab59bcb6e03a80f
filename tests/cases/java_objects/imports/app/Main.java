package app;
import static util.Numbers.twice;
import static util.Limits.*;
import util.*;
import util.Numbers.Pair;
public class Main {
  public static void main(String[] args) {
    int sum = twice(MOST) + new Pair().left + Numbers.half(8) + other.Numbers.half(6) + new Step().size;
    System.out.println(sum); //= slice`sum`
  }
}
