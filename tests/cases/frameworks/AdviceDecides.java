import org.aspectj.lang.*;
import org.aspectj.lang.annotation.*;
import org.springframework.stereotype.Service;
public class AdviceDecides {
  @interface Limited {}
  static boolean open, locked;
  static int calls, cap;
  @Service static class Store {
    int saved;
    @Limited public void save(int n) { saved = n; } //= slice`saved`
    public void load() {}
  }
  @Aspect static class Rules {
    @Pointcut("within(AdviceDecides.Store) && !execution(* load(..))") void stores() {}
    @Around("@annotation(limited)") Object limit(ProceedingJoinPoint call, Limited limited) throws Throwable {
      calls++; //= out
      if (!open) return null; //= in`open`
      return call.proceed(new Object[] {Math.min((Integer) call.getArgs()[0], cap)}); //= in`cap`
    }
    @Before("stores()") void check() {
      if (locked) throw new IllegalStateException(); //= in`locked`
    }
    @Before("execution(* load*(..))") void other() {
      if (calls > 9) throw new IllegalStateException(); //= out
    }
  }
}
