public class AssignmentToClone {
  static class Sheep implements Cloneable {
    int age;
    void setAge(int years) { age = years; }
    Sheep copy() throws CloneNotSupportedException { return (Sheep) super.clone(); }
  }
  public static void main(String[] args) throws Exception {
    Sheep first = new Sheep();
    Sheep second = first.copy();
    first.age = 6; //= in
    second.setAge(7);
    Sheep third = new Sheep(); //= out
    System.out.println(first.age); //= slice`first.age`
  }
}
