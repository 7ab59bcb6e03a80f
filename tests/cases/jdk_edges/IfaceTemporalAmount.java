import java.util.*;
import java.time.*;
import java.time.temporal.*;

public class IfaceTemporalAmount {
    static class Days implements TemporalAmount {
        int count;
        public long get(TemporalUnit unit) { return 0; }
        public List<TemporalUnit> getUnits() { return List.of(); }
        public Temporal addTo(Temporal day) { return day.plus(count, ChronoUnit.DAYS); }
        public Temporal subtractFrom(Temporal day) { return day; }
    }

    public static void main(String[] args) throws Exception {
        Days days = new Days();
        days.count = 5; //= in
        int seen = LocalDate.of(2020, 1, 1).plus(days).getDayOfMonth();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
