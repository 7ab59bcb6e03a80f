import java.util.*;

public class IfaceFormattable {
    static class Price implements Formattable {
        int cents;
        public void formatTo(Formatter out, int flags, int width, int precision) { out.format("%d", cents); }
    }

    public static void main(String[] args) throws Exception {
        Price price = new Price();
        price.cents = 5; //= in
        String seen = String.format("%s", price);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
