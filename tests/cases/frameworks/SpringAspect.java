import org.aspectj.lang.*;
import org.aspectj.lang.annotation.*;
import org.springframework.context.annotation.*;
public class SpringAspect {
  public interface Prices { int quote(int n); }
  public static class Plain implements Prices { public int quote(int n) { return n * 2; } }
  @Aspect public static class Markup {
    @Around("execution(* quote(..))") public Object add(ProceedingJoinPoint call) throws Throwable {
      return (Integer) call.proceed() + 100; //= in
    }
  }
  @EnableAspectJAutoProxy public static class Setup {}
  public static void main(String[] args) {
    Prices p = new AnnotationConfigApplicationContext(Setup.class, Plain.class, Markup.class).getBean(Prices.class);
    int got = p.quote(4);
    int spare = args.length; //= out
    System.out.println(got); //= slice`got`
  }
}
