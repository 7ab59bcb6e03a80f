import java.util.*;
public class GetterExposesAList {
    private final List<String> items = new ArrayList<>();
    private int adds;
    public List<String> items() { return items; }
    public void add(String s) {
        items.add(s); //= in
        adds++; //= out
    }
    public int size() {
        return items().size(); //= slice
    }
}
