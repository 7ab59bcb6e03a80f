import org.aspectj.lang.*;
import org.aspectj.lang.annotation.*;
public class WovenAdvice {
  static class Util { static int fee(int n) { return n; } private int p() { return 1; } }
  @Aspect static class A { @Around("call(* Util.fee(..))") public Object a(ProceedingJoinPoint j) throws Throwable { return 9; } } //= in`9`
  public static void main(String[] x) {
    int r = Util.fee(2);
    int spare = 1; //= out
    System.out.println(r); //= slice`r`
  }
}
