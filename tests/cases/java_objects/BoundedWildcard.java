public class BoundedWildcard {
  static class Animal { int legs; }
  static class Pen<T extends Animal> { T animal; }
  static int pick(Object any) { return 1; }
  static int pick(Animal animal) { return animal.legs; } //= in
  static int look(Pen<? extends Object> wide, Pen<? super Animal> low) { return pick(wide.animal) + pick(low.animal); }
  public static void main(String[] args) {
    Pen<Animal> pen = new Pen<>();
    pen.animal = new Animal();
    pen.animal.legs = 4; //= in
    int legs = look(pen, pen);
    pen.animal.legs = 2; //= out
    System.out.println(legs); //= slice`legs`
  }
}
