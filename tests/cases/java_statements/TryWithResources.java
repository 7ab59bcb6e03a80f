public class TryWithResources {
  static int closes, uses;
  static class Door implements AutoCloseable {
    final int weight;
    Door(int weight) { this.weight = weight; } //= in
    void use() { uses++; } //= out
    public void close() { closes = closes * 10 + weight; } //= in
  }
  public static void main(String[] args) {
    Door kept = new Door(3); //= in
    try (Door first = new Door(1); kept) { //= in`1`
      first.use(); //= out
    }
    System.out.println(closes); //= slice`closes`
  }
}
