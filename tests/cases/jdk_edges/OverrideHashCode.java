import java.util.*;

public class OverrideHashCode {
    static class Tag {
        int id;
        @Override public int hashCode() { return id; }
    }

    public static void main(String[] args) throws Exception {
        Tag tag = new Tag();
        tag.id = 4; //= in
        String seen = "" + tag;
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
