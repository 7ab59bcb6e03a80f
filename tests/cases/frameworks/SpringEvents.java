import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
public class SpringEvents {
  static int total;
  @Component static class Tally {
    @EventListener void on(Integer amount) { total += amount; } //= in
  }
  @Component static class Shop {
    ApplicationEventPublisher events;
    int sell(String name) {
      total = 0; //= value
      String shown = name.trim(); //= out
      events.publishEvent(5); //= value
      return total; //= slice`total`
    }
  }
}
