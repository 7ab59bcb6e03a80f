import lombok.Cleanup;
public class CleanupOrder {
  static int seen;
  static class Meter {
    int reading, spare;
    void stop() { seen = reading; } //= in
  }
  static void use(int n) {
    @Cleanup("stop") Meter meter = new Meter();
    meter.spare = 1; //= out
    if (n > 0) return; //= in
    meter.reading = 2; //= in
  }
  public static void main(String[] args) {
    use(args.length);
    System.out.println(seen); //= slice`seen`
  }
}
