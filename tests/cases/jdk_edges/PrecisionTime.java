import java.time.*;
import java.time.temporal.*;
import java.util.*;

public class PrecisionTime {
    public static void main(String[] args) throws Exception {
        LocalDate day = LocalDate.of(2020, 1, 1); //= in
        LocalDate last = day.with(TemporalAdjusters.lastDayOfMonth()); //= in
        LocalDate first = day.with(TemporalAdjusters.firstDayOfYear()); //= out
        int seen = last.getDayOfMonth();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
