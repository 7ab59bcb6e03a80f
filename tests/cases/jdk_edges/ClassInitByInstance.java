public class ClassInitByInstance {
    private static int drivers;
    static class Driver { static { drivers++; } }
    public static void main(String[] args) throws Exception {
        var maker = Driver.class.getDeclaredConstructor();
        int other = 2; //= out
        maker.newInstance(); //= in
        var seen = drivers;
        System.out.println(seen); //= slice`seen`
    }
}
