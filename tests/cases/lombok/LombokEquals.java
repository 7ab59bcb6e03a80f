import lombok.EqualsAndHashCode;
public class LombokEquals {
  @EqualsAndHashCode static class Key { int id; }
  public static void main(String[] args) {
    Key a = new Key();
    Key b = new Key();
    a.id = 1; //= in
    b.id = 1; //= in
    boolean same = a.equals(b);
    int spare = args.length; //= out
    System.out.println(same); //= slice`same`
  }
}
