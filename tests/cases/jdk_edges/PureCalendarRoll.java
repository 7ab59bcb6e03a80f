import java.util.*;

public class PureCalendarRoll {
    public static void main(String[] args) throws Exception {
        Calendar day = new GregorianCalendar(2021, 0, 31);
        day.setFirstDayOfWeek(Calendar.FRIDAY); //= in
        int seen = day.get(Calendar.WEEK_OF_YEAR);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
