import java.util.*;
import org.lib.Clients;

public class DefaultOnMissing {
    public interface Store {
        void fill(List<Integer> into, int count);

        default int size(int count) {
            List<Integer> items = new ArrayList<>();
            fill(items, count); //= in
            return items.size();
        }
    }

    public static void main(String[] args) {
        Store store = Clients.create(Store.class);
        int count = 3; //= in
        int other = 4; //= out
        int seen = store.size(count);
        System.out.println(seen); //= slice`seen`
    }
}
