import jakarta.enterprise.event.*;
import jakarta.inject.Inject;
public class CdiObserver {
  static int total;
  static class O { void on(@Observes Integer n) { total += n; } } //= in
  @Inject Event<Integer> e;
  int f() {
    total = 0;
    e.fire(3); //= in
    int spare = 1; //= out
    return total; //= slice`total`
  }
}
