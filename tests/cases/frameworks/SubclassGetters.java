import com.fasterxml.jackson.databind.*;
public class SubclassGetters {
  static int r;
  static class Base { }
  static class Leaf { public int getV() { return r; } } //= in
  static class Sub extends Base { private Leaf l = new Leaf(); public Leaf getL() { return l; } }
  public static void main(String[] x) throws Exception {
    r = 2; //= in
    Base b = new Sub();
    String got = new ObjectMapper().writeValueAsString(b);
    int spare = 1; //= out
    System.out.println(got); //= slice`got`
  }
}
