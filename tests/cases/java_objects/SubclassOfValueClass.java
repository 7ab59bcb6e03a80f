import java.math.BigDecimal;
public class SubclassOfValueClass {
  static class Odd extends BigDecimal {
    int extra;
    Odd() { super(1); }
    public int intValue() { return extra; } //= in
  }
  public static void main(String[] args) {
    Odd odd = new Odd();
    odd.extra = 5; //= in
    Number general = odd;
    int value = general.intValue();
    odd.extra = 6; //= out
    System.out.println(value); //= slice`value`
  }
}
