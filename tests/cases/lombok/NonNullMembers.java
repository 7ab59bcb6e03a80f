import lombok.*;
public class NonNullMembers {
  @Setter @Getter static class T { @NonNull String s = "a"; int n; }
  record R(@NonNull String s) {}
  public static void main(String[] a) {
    String v = null; //= in
    String w = null; //= in
    int st = 0;
    try { new T().setS(v); new R(w); } catch (NullPointerException e) { st = 1; }
    int spare = 1; //= out
    System.out.println(st); //= slice`st`
  }
}
