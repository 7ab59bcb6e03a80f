import java.util.*;

public class AliasCalendarZone {
    public static void main(String[] args) throws Exception {
        Calendar day = Calendar.getInstance(TimeZone.getTimeZone("UTC"));
        day.getTimeZone().setRawOffset(3600000); //= in
        int seen = day.getTimeZone().getRawOffset();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
