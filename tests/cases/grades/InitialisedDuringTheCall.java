// A class is initialised on its first use, which can be inside the criterion's call.
public class InitialisedDuringTheCall {
    static class Settings {
        static int limit = 38; //= value`38`
        static int unused;
        static final int[] TABLE = new int[2];
        static {
            TABLE[1] = limit + 33; //= value
            TABLE[0] = 5;
            unused = 6; //= out
        }
    }

    public static void show(int extra) {
        int size = Settings.TABLE[1] + extra; //= value
        System.out.println(size); //= slice`size`
    }
}
