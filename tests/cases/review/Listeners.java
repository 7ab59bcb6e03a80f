import java.util.*;
public class Listeners {
    public interface L { void on(int v); }
    private final List<L> ls = new ArrayList<>();
    private int last;
    private int fired;
    public void add(L l) { ls.add(l); }
    public void init() {
        add(v -> last = v); //= in
    }
    public void fire(int x) {
        int y = x * 2; //= in
        for (L l : ls) l.on(y); //= in
        fired++; //= out
    }
    public int last() {
        return last; //= slice
    }
}
