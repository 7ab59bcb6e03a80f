import static com.google.common.base.Preconditions.*;
public class GuardMessage {
  public static void main(String[] x) {
    int n = 4; //= value
    String t = "";
    try { checkArgument(x.length > 0, "bad %s", n); } catch (IllegalArgumentException e) { t = e.getMessage(); }
    int spare = 1; //= out
    System.out.println(t); //= slice`t`
  }
}
