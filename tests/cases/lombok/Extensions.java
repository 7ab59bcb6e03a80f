import lombok.experimental.*;
@ExtensionMethod(Extensions.Text.class)
public class Extensions {
  static int margin;
  static class Text {
    public static int width(String text) { return text.length() + margin; } //= in
    public static int height(String text) { return 1; } //= out
  }
  public static void main(String[] args) {
    margin = 2; //= in
    int step = 3; //= in
    @Helper class Steps {
      void widen() { margin += step; } //= in
    }
    widen(); //= in
    int got = "abc".width();
    System.out.println(got); //= slice`got`
  }
}
