public class HiddenField {
  static class Base { int value; }
  static class Derived extends Base {
    int value;
    void set() {
      value = 1; //= out
      super.value = 2; //= in
    }
  }
  public static void main(String[] args) {
    Derived derived = new Derived();
    derived.set();
    Base base = derived;
    System.out.println(base.value); //= slice`base.value`
  }
}
