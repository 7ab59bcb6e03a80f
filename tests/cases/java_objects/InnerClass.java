public class InnerClass {
  int count, other;
  class Step {
    int count;
    void take() {
      InnerClass.this.count += 2; //= in
      count++; //= out
      other++; //= out
    }
  }
  class LongStep extends Step {}
  public static void main(String[] args) {
    InnerClass outer = new InnerClass();
    InnerClass apart = new InnerClass();
    outer.new LongStep().take(); //= in
    apart.count = 50; //= out
    System.out.println(outer.count); //= slice`outer.count`
  }
}
