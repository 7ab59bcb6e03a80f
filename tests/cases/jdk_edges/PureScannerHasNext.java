import java.io.*;
import java.util.*;

public class PureScannerHasNext {
    public static void main(String[] args) throws Exception {
        Reader source = new StringReader("ab cd");
        Scanner words = new Scanner(source);
        words.hasNext(); //= in
        int seen = source.read();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
