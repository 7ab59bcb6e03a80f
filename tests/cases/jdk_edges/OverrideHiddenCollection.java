import java.util.*;

public class OverrideHiddenCollection {
    interface Named {}
    static class Part {
        int id;
        @Override public String toString() { return "p" + id; }
    }
    static class Parts extends ArrayList<Part> implements Named {}

    public static void main(String[] args) throws Exception {
        Part part = new Part();
        Parts parts = new Parts();
        parts.add(part);
        Named named = parts;
        part.id = 4; //= in
        String seen = String.valueOf(named);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
