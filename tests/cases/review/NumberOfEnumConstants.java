public class NumberOfEnumConstants {
    enum C {
        A, //= in
        B; //= in
    }
    public static void main(String[] a) {
        int other = C.A.ordinal(); //= out
        int k = C.values().length; //= slice`k`
    }
}
