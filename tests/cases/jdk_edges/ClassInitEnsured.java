import java.lang.invoke.MethodHandles;

public class ClassInitEnsured {
    private static int drivers;
    static class Driver { static { drivers++; } }
    public static void main(String[] args) throws Exception {
        int other = 2; //= out
        MethodHandles.lookup().ensureInitialized(Driver.class); //= in
        var seen = drivers;
        System.out.println(seen); //= slice`seen`
    }
}
