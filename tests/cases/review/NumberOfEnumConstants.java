public class NumberOfEnumConstants {
    enum C {
        A, //= in
        B; //= in
    }
    public static void main(String[] a) {
        int k = C.values().length; //= slice`k`
    }
}
