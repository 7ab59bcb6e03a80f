import com.google.common.eventbus.*;
public class GuavaBus {
  int total;
  @Subscribe public void on(Integer amount) {
    total += amount; //= in
  }
  public static void main(String[] args) {
    GuavaBus tally = new GuavaBus();
    EventBus bus = new EventBus();
    bus.register(tally); //= in
    bus.post(5); //= in
    int spare = args.length; //= out
    System.out.println(tally.total); //= slice`tally.total`
  }
}
