import java.util.*;

public class OverrideBigDecimal {
    static class Money extends java.math.BigDecimal {
        int scale;
        Money() { super(1); }
        @Override public String toString() { return "m" + scale; }
    }

    public static void main(String[] args) throws Exception {
        Money money = new Money();
        money.scale = 2; //= in
        String seen = "" + money;
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
