public class ValidatedByFailure {
    public static boolean ok(String s, int[] a, Object o) {
        try {
            Integer.parseInt(s); //= in
            java.time.LocalDate.parse(s); //= in
            new java.net.URI(s); //= in
            java.util.UUID.fromString(s); //= in
            java.util.regex.Pattern.compile(s); //= in
            Thread.State.valueOf(s); //= in
            new java.math.BigDecimal(s); //= in
            Math.addExact(a[0], 1); //= in
            Class.forName(s); //= in
            boolean absent = o == null; //= out
            return true; //= slice
        } catch (Exception e) { return false; }
    }
}
