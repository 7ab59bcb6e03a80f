import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.*;
public class NestedBeans {
  static int scale = 100; //= in
  public static class Line {
    private int cents;
    public void setEuros(int euros) { cents = euros * scale; } //= in
  }
  public static class Bill {
    private List<Line> lines;
    public Bill() { lines = new ArrayList<>(); } //= in
  }
  public static class Other {
    public void setScale(int n) { scale = n; } //= out
  }
  public static void main(String[] args) throws Exception {
    List<Bill> bills = new ObjectMapper().readValue(args[0], new TypeReference<List<Bill>>() {});
    int got = bills.get(0).lines.get(0).cents;
    System.out.println(got); //= slice`got`
  }
}
