public class EarlierCatchDiverts {
    static void load(int count) {
        if (count == 0) throw new IllegalStateException();
        if (count == 1) throw new IllegalArgumentException(); //= in
    }

    public static void main(String[] args) {
        int status = 0; //= in
        try {
            load(args.length); //= in
        } catch (IllegalStateException harmless) { //= in`IllegalStateException`
            System.err.println("skipped"); //= out
        } catch (RuntimeException serious) {
            status = 1; //= in
        }
        System.out.println(status); //= slice`status`
    }
}
