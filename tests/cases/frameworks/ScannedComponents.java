import jakarta.annotation.PostConstruct;
import org.springframework.boot.*;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.stereotype.Component;
@SpringBootApplication
public class ScannedComponents {
  static int total, base, spare;
  @Component static class Warmup {
    Warmup() { total += 1; } //= in
    @PostConstruct private void start() { total += base; } //= in
  }
  @Component static class Runner implements CommandLineRunner {
    public void run(String... args) {
      total *= 2; //= in
      spare = 1; //= out
    }
  }
  public static void main(String[] args) {
    base = 3; //= in
    SpringApplication.run(ScannedComponents.class, args); //= in
    System.out.println(total); //= slice`total`
  }
}
