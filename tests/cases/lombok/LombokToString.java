import lombok.ToString;
public class LombokToString {
  @ToString static class Point { int x; int y; }
  public static void main(String[] args) {
    Point p = new Point();
    p.x = 3; //= in
    String text = "at " + p;
    int spare = args.length; //= out
    System.out.println(text); //= slice`text`
  }
}
