import org.aspectj.lang.annotation.*;
public class AdviceAfterwards {
  static int failures, spare;
  static class Receipt { int total; }
  static class Till {
    public Receipt sell(int n) {
      spare++; //= out
      if (n < 0) throw new IllegalArgumentException(); //= in
      return new Receipt();
    }
  }
  @Aspect static class Audit {
    @AfterReturning(pointcut = "execution(* sell(..))", returning = "receipt")
    void round(Receipt receipt) { receipt.total += 1; } //= in
    @AfterThrowing("execution(* sell(..))") void count() { failures++; } //= in
  }
  public static void main(String[] args) {
    int got = 0;
    try {
      got = new Till().sell(args.length).total;
    } catch (IllegalArgumentException e) {
      got = failures;
    }
    System.out.println(got); //= slice`got`
  }
}
