import java.text.*;
import java.util.*;

public class AliasFormatSymbols {
    public static void main(String[] args) throws Exception {
        SimpleDateFormat format = new SimpleDateFormat("HH");
        format.getCalendar().setTimeZone(TimeZone.getTimeZone("Asia/Tokyo")); //= in
        String seen = format.format(new Date(0));
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
