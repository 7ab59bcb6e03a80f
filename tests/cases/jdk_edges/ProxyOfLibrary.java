import java.util.*;
import java.lang.reflect.*;

public class ProxyOfLibrary {
    static int calls;
    public static void main(String[] args) throws Exception {
        Runnable s = (Runnable) Proxy.newProxyInstance(null, new Class<?>[] {Runnable.class}, (p, m, a) -> { calls++; return null; });
        s.run(); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = calls;
        System.out.println(seen); //= slice`seen`
    }
}
