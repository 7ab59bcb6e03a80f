public class RollbackInFinally {
    public void f(java.sql.Connection c) throws Exception {
        boolean ok = false; //= in
        try {
            c.commit(); //= in
            ok = true; //= in
        } finally {
            if (!ok) //= slice`ok`
                c.rollback();
        }
    }
}
