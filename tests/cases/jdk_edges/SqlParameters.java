import java.util.*;

public class SqlParameters {
    static int run(java.sql.Connection database, int id, int unused) throws Exception {
        java.sql.PreparedStatement query = database.prepareStatement("select n from t where id = ?");
        query.setInt(1, id); //= in
        java.sql.ResultSet rows = query.executeQuery();
        rows.next(); //= in
        return rows.getInt(1);
    }

    public static void main(String[] args) throws Exception {
        int seen = run(java.sql.DriverManager.getConnection(args[0]), 1, 2);
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
