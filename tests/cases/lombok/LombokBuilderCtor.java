import lombok.*;
public class LombokBuilderCtor {
  static class Order {
    final int cents;
    @Builder Order(int euros) {
      cents = euros * 100; //= in
    }
  }
  public static void main(String[] args) {
    Order o = Order.builder().euros(3).build();
    int got = o.cents;
    int spare = args.length; //= out
    System.out.println(got); //= slice`got`
  }
}
