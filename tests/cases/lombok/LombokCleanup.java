import lombok.Cleanup;
public class LombokCleanup {
  static int open;
  static class Handle {
    Handle() { open += 10; }
    public void close() {
      open -= 3; //= in
    }
  }
  static void use() {
    @Cleanup Handle handle = new Handle();
  }
  public static void main(String[] args) {
    use();
    int spare = args.length; //= out
    System.out.println(open); //= slice`open`
  }
}
