import java.util.*;
public class ForwardFromAdd {
    private final List<String> names = new ArrayList<>();
    private int calls;
    public void add(String name) {
        names.add(name); //= forward`add`
        calls++; //= out
    }
    public int size() {
        return names.size(); //= in
    }
}
