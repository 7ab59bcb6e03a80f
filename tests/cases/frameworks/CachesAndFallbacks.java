import org.springframework.cache.annotation.*;
import org.springframework.retry.annotation.*;
public class CachesAndFallbacks {
  static class Prices {
    int rate;
    @Cacheable("prices") public int price(int n) { return n * rate; }
    @CacheEvict("prices") public void forget() {}
    @CacheEvict("names") public void forgetNames() {}
    @Retryable public int parse(String text) { return Integer.parseInt(text); }
    @Recover int orElse(RuntimeException e, String text) { return 42; } //= in`42`
  }
  public static void main(String[] args) {
    Prices prices = new Prices();
    prices.price(1); //= in
    prices.forget(); //= in
    prices.forgetNames(); //= out
    int got = prices.price(1) + prices.parse(args[0]);
    System.out.println(got); //= slice`got`
  }
}
