public class RollbackInFinally {
    public void f(java.sql.Connection c) throws Exception {
        boolean ok = false; //= in
        try {
            c.commit(); //= in
            ok = true; //= in
            int attempts = 1; //= out
        } finally {
            if (!ok) //= slice`ok`
                c.rollback();
        }
    }
}
