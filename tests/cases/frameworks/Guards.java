import com.google.common.base.*;
import java.util.*;
import org.apache.commons.lang3.Validate;
import org.springframework.util.Assert;
public class Guards {
  static int run(int a, int b, int c, int d, String e, int n) {
    List<Integer> items = new ArrayList<>();
    items.add(a); //= reach
    String message = "too small"; //= out
    Validate.notEmpty(items, message); //= reach`items`
    Preconditions.checkState(b > 0, "%s: %s", message, n); //= reach`b > 0`
    Assert.isTrue(c > 0, () -> "late"); //= reach`c > 0`
    org.unheard.Contracts.requirePositive(d); //= reach`d`
    String name = Preconditions.checkNotNull(e); //= value
    int result = name.length() + n;
    return result; //= slice`result`
  }
}
