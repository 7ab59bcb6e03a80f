public class Main {
    static int drivers;
    public static void main(String[] args) throws Exception {
        drivers = 0;
        Class.forName("java.util.ArrayList"); //= out
        Class.forName("Fast"); //= in
        var seen = drivers;
        System.out.println(seen); //= slice`seen`
    }
}
