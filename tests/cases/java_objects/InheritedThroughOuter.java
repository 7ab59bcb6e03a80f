public class InheritedThroughOuter {
  private int secret = 1; //= in
  private int peek() { return secret; } //= in
  class Child extends InheritedThroughOuter {
    int look() { return peek(); }
  }
  public static void main(String[] args) {
    InheritedThroughOuter outer = new InheritedThroughOuter();
    Child child = outer.new Child();
    outer.secret += 4; //= in
    int seen = child.look();
    outer.secret += 5; //= out
    System.out.println(seen); //= slice`seen`
  }
}
