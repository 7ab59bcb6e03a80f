public class InstanceInitialisers {
  int base = 3; //= in
  int unused = 8; //= out
  int total;
  { total = base * 2; } //= in
  InstanceInitialisers() { total++; } //= in
  public static void main(String[] args) {
    InstanceInitialisers made = new InstanceInitialisers();
    System.out.println(made.total); //= slice`made.total`
  }
}
