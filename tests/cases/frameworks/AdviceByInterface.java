import org.springframework.aop.*;
import org.springframework.aop.framework.ProxyFactory;
import java.lang.reflect.Method;
public class AdviceByInterface {
  static int calls;
  static class P { public int q(int n) { return n; } }
  static class Count implements MethodBeforeAdvice { public void before(Method m, Object[] a, Object t) { calls++; } } //= in
  public static void main(String[] x) {
    ProxyFactory f = new ProxyFactory(new P());
    f.addAdvice(new Count());
    P p = (P) f.getProxy();
    calls = 0;
    p.q(1); //= in
    int spare = 1; //= out
    System.out.println(calls); //= slice`calls`
  }
}
