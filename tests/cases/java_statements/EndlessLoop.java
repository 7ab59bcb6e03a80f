public class EndlessLoop {
  public static void main(String[] args) {
    int n = args.length, found;
    found = -1; //= out
    while (true) {
      found = n * n; //= in
      if (found > 50) break; //= in
      n++; //= in
    }
    System.out.println(found); //= slice`found`
  }
}
