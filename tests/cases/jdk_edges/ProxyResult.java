import java.util.*;
import java.lang.reflect.*;

public class ProxyResult {
    interface Store { int get(int n); }
    public static void main(String[] args) throws Exception {
        Store s = (Store) Proxy.newProxyInstance(Store.class.getClassLoader(), new Class<?>[] {Store.class}, (p, m, a) -> {
            return 4; //= in
        });
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = s.get(1);
        System.out.println(seen); //= slice`seen`
    }
}
