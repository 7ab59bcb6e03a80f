import java.util.*;
import lombok.*;
public class LombokBuilderPlainInit {
  @Builder static class Order {
    final int fee = 5 + Integer.parseInt("2"); //= in
    int net;
    int total() { return net + fee; }
  }
  public static void main(String[] args) {
    int got = Order.builder().net(10).build().total();
    int spare = args.length; //= out
    System.out.println(got); //= slice`got`
  }
}
