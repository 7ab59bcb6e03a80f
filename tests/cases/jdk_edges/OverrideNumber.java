import java.text.*;
import java.util.*;

public class OverrideNumber {
    static class Amount extends Number {
        double value;
        public int intValue() { return 0; }
        public long longValue() { return 0; }
        public float floatValue() { return 0; }
        public double doubleValue() { return value; }
    }

    public static void main(String[] args) throws Exception {
        Amount amount = new Amount();
        amount.value = 2; //= in
        String seen = NumberFormat.getInstance().format(amount);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
