import com.fasterxml.jackson.databind.*;
import com.fasterxml.jackson.databind.annotation.*;
import com.fasterxml.jackson.core.*;
public class NamedSerialiser {
  static int scale;
  static class Ser extends JsonSerializer<Integer> {
    public void serialize(Integer v, JsonGenerator g, SerializerProvider p) throws java.io.IOException {
      g.writeNumber(v * scale); //= in
    }
  }
  static class Bill { @JsonSerialize(using = Ser.class) public Integer net = 1; }
  static String f() throws Exception {
    scale = 100; //= in
    String s = new ObjectMapper().writeValueAsString(new Bill());
    int spare = 1; //= out
    return s; //= slice`s`
  }
}
