import java.util.*;
import java.lang.reflect.*;

public class ProxyHandler {
    interface Greeter { void greet(String s); } static String last;
    public static void main(String[] args) throws Exception {
        Greeter g = (Greeter) Proxy.newProxyInstance(Greeter.class.getClassLoader(), new Class<?>[] {Greeter.class}, (p, m, a) -> { last = (String) a[0]; return null; });
        g.greet("hi"); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = last;
        System.out.println(seen); //= slice`seen`
    }
}
