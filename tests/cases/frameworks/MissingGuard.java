// The jar is missing, as in any Maven checkout. checkArgument throws unless n > 0.
import static com.google.common.base.Preconditions.checkArgument;
public class MissingGuard {
  public static int half(int n) {
    checkArgument(n > 0); //= reach
    int h = n / 2;
    return h; //= slice`h`
  }
}
