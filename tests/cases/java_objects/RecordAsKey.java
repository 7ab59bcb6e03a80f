import java.util.*;
public class RecordAsKey {
  record K(int a, StringBuilder b) {}
  public static void main(String[] args) {
    int a = args.length; //= in
    Map<K, Integer> m = new HashMap<>();
    StringBuilder b = new StringBuilder();
    m.put(new K(a, b), 1); //= in`a`
    int z = 0; //= in
    Integer r = m.get(new K(z, b)); //= in`z`
    m.put(new K(z, b), 2); //= out
    System.out.println(r); //= slice`r`
  }
}
