import java.io.*;
import java.util.*;

public class WrapTokenizer {
    public static void main(String[] args) throws Exception {
        Reader source = new StringReader("1 2 3");
        StreamTokenizer tokens = new StreamTokenizer(source);
        source.skip(2); //= in
        tokens.nextToken(); //= in
        double seen = tokens.nval;
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
