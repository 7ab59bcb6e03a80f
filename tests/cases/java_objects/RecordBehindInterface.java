public class RecordBehindInterface {
  sealed interface Shape { int width(); }
  record Box(int width, int height) implements Shape {}
  record Dot(int[] size) implements Shape {
    public int width() { return size[0]; } //= in
  }
  public static void main(String[] args) {
    int[] size = new int[1];
    Shape shape = args.length > 0 ? new Box(3, 4) : new Dot(size); //= in`3` out`4`
    size[0] = 6; //= in
    var result = shape.width();
    System.out.println(result); //= slice`result`
  }
}
