public class FieldInitialiserReplacedByOneConstructor {
  static class Named {
    String name;
    Named(String name) { this.name = name; }
  }

  static class Buffer extends Named {
    static int made;
    int limit = 8, size = 16 + made++; //= out`8`
    int spare = 4; //= out`4`

    Buffer() { super("usual"); }

    Buffer(int size, int limit) {
      super("sized");
      if (size < 0) throw new IllegalArgumentException();
      this.size = size;
      if (limit > size) this.limit = limit; //= in
      else this.limit = size; //= in
      spare = 5;
    }
  }

  public static void main(String[] args) {
    Buffer usual = new Buffer();
    Buffer sized = new Buffer(args.length, 3);
    Buffer other = new Buffer(1, 2);
    int sum = sized.limit + sized.spare;
    System.out.println(sum); //= slice`sum`
  }
}
