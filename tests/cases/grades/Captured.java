import java.util.function.IntSupplier;

public class Captured {
    private static final int BASE = Integer.parseInt("40"); //= value
    private int extra;

    public void setExtra(int value) {
        extra = value; //= carried
    }

    public IntSupplier supplier(int given, int other) {
        int doubled = given * 2; //= value
        int unused = other * 3; //= out
        return () -> {
            int sum = BASE + doubled + extra;
            return sum; //= slice`sum`
        };
    }
}
