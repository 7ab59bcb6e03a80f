public class DoWhile {
  public static void main(String[] args) {
    int n = args.length; //= in
    int sum = 0, rounds = 0; //= in`sum` out`rounds`
    do {
      rounds++; //= out
      if (n == 2) continue; //= in
      sum += n; //= in
    } while (++n < 5); //= in
    System.out.println(sum); //= slice`sum`
  }
}
