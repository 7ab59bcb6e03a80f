public class EarlyThis {
  final int cents;
  EarlyThis(int cents) {
    this.cents = cents; //= in
  }
  EarlyThis(String text) {
    int euros = Integer.parseInt(text); //= in
    this(euros * 100);
  }
  public static void main(String[] args) {
    String text = "3"; //= in
    int got = new EarlyThis(text).cents;
    int spare = args.length; //= out
    System.out.println(got); //= slice`got`
  }
}
