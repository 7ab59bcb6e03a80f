import java.util.*;

public class IfaceObserver {
    static int seen;
    static class Model extends Observable {
        void touch() { setChanged(); } //= in`setChanged()`
    }

    public static void main(String[] args) throws Exception {
        Model model = new Model();
        model.addObserver((source, news) -> seen++);
        model.touch();
        model.notifyObservers(); //= in
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
