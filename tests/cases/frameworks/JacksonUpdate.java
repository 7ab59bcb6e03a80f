import com.fasterxml.jackson.databind.*;

public class JacksonUpdate {
    static class B { public int v; }
    static class Unshared { public int v; }
    public static void main(String[] args) throws Exception {
        B b = new B();
        Unshared other = new Unshared();
        other.v = 2; //= out
        ObjectReader r = new ObjectMapper().readerForUpdating(b);
        r.readValue("{\"v\":4}"); //= in
        var seen = b.v;
        System.out.println(seen); //= slice`seen`
    }
}
