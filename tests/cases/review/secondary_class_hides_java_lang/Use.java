public class Use { public static void main(String[] x) {
    Number r = new Number(x.length);
    int k = r.intValue(); //= slice`k`
    r.n = 0; //= out
} }
