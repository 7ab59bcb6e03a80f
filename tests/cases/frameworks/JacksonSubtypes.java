import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.annotation.*;
public class JacksonSubtypes {
  @JsonSubTypes(@JsonSubTypes.Type(Sq.class)) interface Shape { int area(); }
  static class Side { int v; public void setV(int x) { v = x + 1; } } //= in
  static class Sq implements Shape { Side s; public int area() { return s.v; } }
  public static void main(String[] x) throws Exception {
    int got = new ObjectMapper().readValue(x[0], Shape[].class)[0].area();
    int spare = 1; //= out
    System.out.println(got); //= slice`got`
  }
}
