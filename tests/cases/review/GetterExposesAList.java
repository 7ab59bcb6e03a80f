import java.util.*;
public class GetterExposesAList {
    private final List<String> items = new ArrayList<>();
    public List<String> items() { return items; }
    public void add(String s) {
        items.add(s); //= in
    }
    public int size() {
        return items().size(); //= slice
    }
}
