public class ClassInitByName {
    static int drivers, others;
    static class Driver { static { drivers++; } }
    static class Other { static { others++; } }
    public static void main(String[] args) throws Exception {
        Class.forName("ClassInitByName$Other"); //= out
        Class.forName("java.util.ArrayList"); //= out
        Class.forName("ClassInitByName$Driver"); //= in
        var seen = drivers;
        System.out.println(seen); //= slice`seen`
    }
}
