import java.util.*;

public class OverrideTimeZone {
    static int offset;

    public static void main(String[] args) throws Exception {
        TimeZone zone = new SimpleTimeZone(0, "z") {
            @Override public int getRawOffset() { return offset; }
            @Override public int getOffset(long time) { return offset; }
        };
        offset = 3600000; //= in
        int seen = zone.getOffset(0L);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
