import lombok.*;
import lombok.experimental.Accessors;
public class FluentAccessors {
  @Data @Accessors(fluent = true, prefix = "m") static class Box { int mWidth; int mHeight; }
  @Data static class Flags { boolean isOpen; boolean shut; Boolean boxed; @Setter static int count; }
  public static void main(String[] args) {
    int width = 2; //= in
    int height = 3; //= out
    val box = new Box().width(width).height(height);
    val flags = new Flags();
    flags.setOpen(true); //= in
    flags.setShut(true); //= out
    flags.setBoxed(true); //= in
    Flags.setCount(4); //= in
    int got = flags.isOpen() && flags.getBoxed() ? box.width() : Flags.count;
    System.out.println(got); //= slice`got`
  }
}
