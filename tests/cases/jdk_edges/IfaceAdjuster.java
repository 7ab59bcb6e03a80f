import java.time.*;
import java.time.temporal.*;
import java.util.*;

public class IfaceAdjuster {
    static int days;

    public static void main(String[] args) throws Exception {
        TemporalAdjuster later = day -> day.plus(days, ChronoUnit.DAYS);
        days = 3; //= in
        int seen = LocalDate.of(2020, 1, 1).with(later).getDayOfMonth();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
