import org.unheard.Codec;
public class BeansThroughHelpers {
  static int rate, scale, spare;
  public static class Line { public int getTax() { return rate; } } //= in
  public static class Bill {
    private final Line line = new Line();
    public Line getLine() { return line; }
    int audit() { return spare; } //= out
  }
  public static class Copy {
    int tax;
    public void setTax(int n) { tax = n * scale; } //= in
  }
  static String write(Object value) { return Codec.encode(value); }
  static <T> T read(String text, Class<T> type) { return Codec.decode(text, type); }
  public static void main(String[] args) {
    rate = 2; //= in
    scale = 3; //= in
    spare = 4; //= out
    int got = read(write(new Bill()), Copy.class).tax;
    System.out.println(got); //= slice`got`
  }
}
