public class Varargs {
  static int second(int... all) { return all[1]; }
  static int count(Object... all) { return all.length; }
  public static void main(String[] args) {
    int[] ready = {5, 6}; //= out`5` in`6`
    int sum = second(1, 2, 3) + second(ready) + count("x"); //= out`1` in`2` out`3` in`count`
    System.out.println(sum); //= slice`sum`
  }
}
