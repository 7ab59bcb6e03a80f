import java.util.*;
import java.lang.reflect.*;

public class ProxyByHelper {
    interface Store { int put(int n); } static int total;
    static class Sum implements InvocationHandler { public Object invoke(Object p, Method m, Object[] a) { return total += (Integer) a[0]; } } static <T> T remote(Class<T> type) { return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, new Sum())); }
    public static void main(String[] args) throws Exception {
        Store s = remote(Store.class);
        s.put(2); //= in
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = total;
        System.out.println(seen); //= slice`seen`
    }
}
