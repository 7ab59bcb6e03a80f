public class RecordConstructors {
  record Range(int low, int high) {
    Range {
      low = Math.max(low, 0); //= out
      high = Math.min(high, 9); //= in
    }
    Range(int size) { this(-5, size + 1); } //= out`5` in`size + 1`
  }
  record Pair(int left, int right) {
    Pair(int left, int right) {
      this.left = right; //= in
      this.right = left; //= out
    }
  }
  public static void main(String[] args) {
    int sum = new Range(4).high() + new Pair(70, 80).left(); //= in`4` out`70` in`80`
    System.out.println(sum); //= slice`sum`
  }
}
