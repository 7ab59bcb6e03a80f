import java.text.*;
import java.util.*;

public class ViewNumberSymbols {
    public static void main(String[] args) throws Exception {
        DecimalFormatSymbols symbols = new DecimalFormatSymbols();
        symbols.setDecimalSeparator('x'); //= in
        String seen = new DecimalFormat("0.0", symbols).format(1.5);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
