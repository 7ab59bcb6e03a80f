import java.nio.*;
import java.text.*;
import java.util.*;

public class ViewStringBuffer {
    public static void main(String[] args) throws Exception {
        StringBuffer text = new StringBuffer();
        new DecimalFormat("0").format(4L, text, new FieldPosition(0)); //= in
        int seen = text.length();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
