public class Main {
  public static void main(String[] args) {
    model.Box box = new model.Box();
    box.width(2); //= in
    box.height(3); //= out
    int got = box.width();
    System.out.println(got); //= slice`got`
  }
}
