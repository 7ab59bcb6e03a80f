import java.io.*;
import java.util.*;

public class WrapPushback {
    public static void main(String[] args) throws Exception {
        PushbackReader in = new PushbackReader(new StringReader("a"));
        in.unread('b'); //= in
        int seen = new BufferedReader(in).read();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
