import org.aspectj.lang.*;
import org.aspectj.lang.annotation.*;
import org.springframework.stereotype.*;
public class AdviceCatches {
  @Service static class S { public int f(String t, int k) { Integer.parseInt(t); return k; } } //= in`parseInt`
  @Aspect static class A { @Around("bean(s)") public Object a(ProceedingJoinPoint j) { try { return j.proceed(); } catch (Throwable e) { return -1; } } } //= in`1`
  public static void main(String[] x) {
    int r = new S().f(x[0], 2);
    int spare = 1; //= out
    System.out.println(r); //= slice`r`
  }
}
