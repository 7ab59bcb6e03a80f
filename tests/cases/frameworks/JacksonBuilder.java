import java.util.*;
import com.fasterxml.jackson.databind.*;
import com.fasterxml.jackson.databind.annotation.*;

public class JacksonBuilder {
    @JsonDeserialize(builder = Maker.class) static class P { int x; } static class Maker { int x; public Maker withX(int v) { x = v; return this; } public P build() { P p = new P();
            p.x = x; //= in
            return p;
        } }
    public static void main(String[] args) throws Exception {

        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = new ObjectMapper().readValue("{\"x\":2}", P.class).x;
        System.out.println(seen); //= slice`seen`
    }
}
