import java.net.*;
import java.util.*;

public class IfaceCookiePolicy {
    static boolean allowed;

    public static void main(String[] args) throws Exception {
        CookieManager cookies = new CookieManager(null, (uri, cookie) -> allowed);
        allowed = true; //= in
        cookies.put(URI.create("http://a.example/"), Map.of("Set-Cookie", List.of("a=b"))); //= in
        int seen = cookies.getCookieStore().getCookies().size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
