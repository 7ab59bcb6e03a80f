import com.fasterxml.jackson.annotation.*;
import com.fasterxml.jackson.databind.ObjectMapper;
public class JacksonCreator {
  static class Money {
    final int cents;
    private Money(int cents) { this.cents = cents; }
    @JsonCreator private static Money of(@JsonProperty("euros") int euros) {
      return new Money(euros * 100); //= in
    }
  }
  public static void main(String[] args) throws Exception {
    int spare = 1; //= out
    int got = new ObjectMapper().readValue(args[0], Money.class).cents;
    System.out.println(got + spare); //= slice`got`
  }
}
