public class AnonymousClass {
  static abstract class Source {
    final int start;
    Source(int start) { this.start = start; } //= in
    abstract int next();
  }
  public static void main(String[] args) {
    int step = args.length + 2; //= in
    int noise = 5; //= out
    int start = 77; //= out
    Source source = new Source(10) { //= in`10`
      int extra = 1; //= in
      int spare = noise; //= out
      int next() { return start + step + extra; } //= in
    };
    var result = source.next();
    System.out.println(result); //= slice`result`
  }
}
