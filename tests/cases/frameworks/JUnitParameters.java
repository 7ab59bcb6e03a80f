import org.junit.*;
import org.junit.runners.Parameterized.*;
import java.util.*;
public class JUnitParameters {
  @Parameters public static List<Object[]> data() { return Arrays.asList(new Object[][] {{7}}); } //= in`7`
  final int n;
  public JUnitParameters(int n) { this.n = n; }
  @Test public void t() {
    int m = n + 1;
    int spare = 1; //= out
    System.out.println(m); //= slice`m`
  }
}
