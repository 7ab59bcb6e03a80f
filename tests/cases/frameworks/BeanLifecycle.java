import org.springframework.scheduling.annotation.*;
import org.springframework.stereotype.*;
import org.springframework.context.annotation.*;
public class BeanLifecycle {
  static class Pool { int size; void start() { size = 4; } } //= in
  @Configuration static class C { @Bean(initMethod = "start") Pool pool() { return new Pool(); } }
  public static void main(String[] x) {
    Pool p = new AnnotationConfigApplicationContext(C.class).getBean(Pool.class);
    int got = p.size;
    int spare = 1; //= out
    System.out.println(got); //= slice`got`
  }
}
