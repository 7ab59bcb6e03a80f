public class Cloning {
  static class Sheep implements Cloneable {
    int age, wool;
    public Sheep clone() {
      try {
        return (Sheep) super.clone(); //= in
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }
  public static void main(String[] args) {
    Sheep first = new Sheep();
    first.age = 6; //= in
    Sheep second = first.clone();
    first.age = 7;
    first.wool = 8; //= out
    System.out.println(second.age); //= slice`second.age`
  }
}
