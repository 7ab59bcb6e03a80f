import java.util.*;
import java.lang.reflect.*;

public class ProxyDelegates {
    interface Store { int get(int n); } static class Real implements Store { public int get(int n) {
            return n + 1; //= in
        } }
    public static void main(String[] args) throws Exception {
        Store real = new Real();
        Store s = (Store) Proxy.newProxyInstance(Store.class.getClassLoader(), real.getClass().getInterfaces(), (p, m, a) -> m.invoke(real, a));
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = s.get(1);
        System.out.println(seen); //= slice`seen`
    }
}
