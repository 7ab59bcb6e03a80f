import java.time.*;
import java.time.temporal.*;
import java.util.*;

public class IfaceQuery {
    static int extra;

    public static void main(String[] args) throws Exception {
        TemporalQuery<Integer> query = day -> day.get(ChronoField.YEAR) + extra;
        extra = 1; //= in
        int seen = LocalDate.of(2020, 1, 1).query(query);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
