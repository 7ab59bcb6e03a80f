import java.util.*;

public class PureCalendarGetTime {
    public static void main(String[] args) throws Exception {
        Calendar day = new GregorianCalendar(2021, Calendar.JANUARY, 31);
        day.set(Calendar.MONTH, Calendar.FEBRUARY);
        day.getTime(); //= in
        day.set(Calendar.DAY_OF_MONTH, 1);
        int seen = day.get(Calendar.MONTH);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
