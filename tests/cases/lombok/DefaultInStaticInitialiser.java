import lombok.*;
public class DefaultInStaticInitialiser {
  static int base = 1;
  static class Other { static int touch() { base = 5; return 1; } } //= in
  @Builder @Getter static class T { @Builder.Default int v = Other.touch(); static final T ONE = T.builder().build(); }
  public static void main(String[] x) {
    base = 2;
    Object o = T.ONE; //= in
    int spare = 1; //= out
    System.out.println(base); //= slice`base`
  }
}
