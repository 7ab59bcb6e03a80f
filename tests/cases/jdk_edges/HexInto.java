import java.util.*;
import java.text.*;

public class HexInto {
    public static void main(String[] args) throws Exception {
        StringBuilder out = new StringBuilder();
        byte[] b = {1};
        b[0] = 2; //= in
        HexFormat.of().formatHex(out, b);
        List<Integer> other = new ArrayList<>();
        other.add(1); //= out
        var seen = out.toString();
        System.out.println(seen); //= slice`seen`
    }
}
