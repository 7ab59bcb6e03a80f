import java.util.*;

public class ThrowsSqlState {
    public static void main(String[] args) throws Exception {
        int code = 1;
        code = 2; //= in
        int seen = 0;
        try { throw new java.sql.SQLException("a", "b", code); } catch (java.sql.SQLException e) { seen = e.getErrorCode(); }
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
