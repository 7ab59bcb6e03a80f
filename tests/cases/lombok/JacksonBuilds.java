import com.fasterxml.jackson.databind.*;
import lombok.*;
import lombok.extern.jackson.Jacksonized;
public class JacksonBuilds {
  static int d;
  @Value @Builder @Jacksonized static class T { @Builder.Default int n = d + 1; } //= in
  public static void main(String[] x) throws Exception {
    d = 2; //= in
    int got = new ObjectMapper().readValue("{}", T.class).getN();
    int spare = 1; //= out
    System.out.println(got); //= slice`got`
  }
}
