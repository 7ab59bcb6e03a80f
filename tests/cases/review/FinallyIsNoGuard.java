public class FinallyIsNoGuard {
    public int f(org.x.Tx c, int n) {
        int r = 0;
        try {
            c.commit(); //= out
            r = n; //= in
        } finally {
            c.close(); //= out
        }
        return r; //= slice
    }
}
