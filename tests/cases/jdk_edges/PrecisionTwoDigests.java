import java.util.*;
import java.util.zip.*;

public class PrecisionTwoDigests {
    public static void main(String[] args) throws Exception {
        java.util.zip.Deflater first = new java.util.zip.Deflater(), second = new java.util.zip.Deflater();
        first.finish(); //= in
        second.finish(); //= out
        boolean seen = first.finished();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
