import java.util.*;
public class GenericChain {
  static class Box<T> {
    T item;
    Box(T item) { this.item = item; }
    T get() { return item; }
    static <U> Box<U> of(U item) { return new Box<>(item); }
  }
  static class Point { int x, y; }
  static int show(Point point) { return point.x; } //= in
  static int show(Object other) { return 0; } //= out
  public static void main(String[] args) {
    var boxes = new ArrayList<Box<Box<Point>>>();
    boxes.add(Box.of(new Box<>(new Point())));
    boxes.get(0).get().item.x = 4; //= in
    boxes.get(0).get().item.y = 5; //= out
    int shown = 0;
    for (var box : boxes)
      shown += show(box.get().get());
    System.out.println(shown); //= slice`shown`
  }
}
