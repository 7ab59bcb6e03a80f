package q;
public class Main extends p.Base {
  int size() { return 2; }
  int weight() { return 3; } //= out
  public static void main(String[] args) {
    int seen = new Main().measure();
    System.out.println(seen); //= slice`seen`
  }
}
