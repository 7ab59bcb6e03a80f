import java.util.*;
@Service
public class Svc {
    private final Map<Long, Item> items = new HashMap<>();
    private long next;
    private int created;
    public Item create(Item i) {
        i.setId(++next); //= in
        items.put(i.getId(), i); //= in
        created++; //= out
        return i;
    }
    public Optional<Item> find(long id) { return Optional.ofNullable(items.get(id)); }
}
