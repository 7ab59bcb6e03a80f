import java.util.*;
public class FilledBeforeItIsSet {
    private List<String> items;
    private int loads;
    public void setItems(List<String> l) { items = l; }
    public void load(String s) {
        List<String> l = new ArrayList<>();
        l.add(s); //= in
        setItems(l);
        loads++; //= out
    }
    public int size() {
        return items.size(); //= slice
    }
}
