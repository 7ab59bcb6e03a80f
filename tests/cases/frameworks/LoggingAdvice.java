import org.aspectj.lang.*;
import org.aspectj.lang.annotation.*;
import org.springframework.stereotype.Service;
public class LoggingAdvice {
  @Service static class Sums {
    public int twice(int n, int spare) { return n * 2; }
    public int square(int n) { return n * n; } //= out
  }
  @Aspect static class Timing {
    @Around("execution(public * LoggingAdvice.Sums.*(..))")
    Object time(ProceedingJoinPoint call) throws Throwable {
      long start = System.nanoTime(); //= out
      Object result = call.proceed(); //= in
      System.out.println(call.getSignature().getName() + (System.nanoTime() - start)); //= out
      return result; //= in
    }
  }
  public static void main(String[] args) {
    Sums sums = new Sums();
    int other = sums.square(3); //= out
    int got = sums.twice(4, 5); //= in`4` out`5`
    System.out.println(got); //= slice`got`
  }
}
