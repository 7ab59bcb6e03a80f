import java.util.function.IntSupplier;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.*;
import org.springframework.stereotype.Service;
public class Injection {
  static class Rates { int vat, fee; }
  @Configuration static class Setup {
    @Bean Rates rates() {
      Rates rates = new Rates();
      rates.vat = 19; //= in
      rates.fee = 2; //= out
      return rates;
    }
    @Bean IntSupplier bonus() { return () -> 7; } //= in`7`
  }
  @Service @lombok.RequiredArgsConstructor static class Billing {
    private final Rates rates;
    @Autowired private IntSupplier bonus;
    public int gross(int net) {
      int gross = net * rates.vat + bonus.getAsInt();
      return gross; //= slice`gross`
    }
  }
}
