public class ClassInitByComputedName {
    static int drivers, others;
    static class Driver { static { drivers++; } }
    static class Fast extends Driver {}
    public static void main(String[] args) throws Exception {
        String name = "ClassInitByComputedName"; //= in
        name += "$Fast"; //= in
        others = 2; //= out
        Class.forName(name); //= in
        var seen = drivers;
        System.out.println(seen); //= slice`seen`
    }
}
