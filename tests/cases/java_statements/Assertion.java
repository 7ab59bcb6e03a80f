public class Assertion {
  public static void main(String[] args) {
    int checks = 0;
    int other = 3; //= out
    assert ++checks > 0 : "never"; //= in`++checks`
    System.out.println(checks); //= slice`checks`
  }
}
