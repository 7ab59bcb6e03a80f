import java.util.*;

public class IfaceReadable {
    static char letter = 'a';
    static boolean done;

    public static void main(String[] args) throws Exception {
        Readable source = buffer -> {
            if (done) return -1;
            done = true;
            buffer.put(letter);
            return 1;
        };
        letter = 'b'; //= in
        String seen = new Scanner(source).next();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
