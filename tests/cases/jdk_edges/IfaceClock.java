import java.util.*;
import java.time.*;

public class IfaceClock {
    static class Fixed extends Clock {
        long seconds;
        public Instant instant() { return Instant.ofEpochSecond(seconds); }
        public ZoneId getZone() { return ZoneOffset.UTC; }
        public Clock withZone(ZoneId zone) { return this; }
    }

    public static void main(String[] args) throws Exception {
        Fixed clock = new Fixed();
        clock.seconds = 86400; //= in
        int seen = LocalDate.now(clock).getDayOfMonth();
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
