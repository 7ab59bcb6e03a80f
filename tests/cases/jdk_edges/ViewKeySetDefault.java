import java.util.*;
import java.util.concurrent.*;

public class ViewKeySetDefault {
    public static void main(String[] args) throws Exception {
        ConcurrentHashMap<String, Integer> map = new ConcurrentHashMap<>();
        map.keySet(4).add("a"); //= in
        int seen = map.size();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
