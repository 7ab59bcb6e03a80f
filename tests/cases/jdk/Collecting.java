import java.util.*;
import java.util.stream.*;
public class Collecting {
  static class Order {
    String city; int amount, weight;
    Order(String city, int amount, int weight) {
      this.city = city; //= in
      this.amount = amount; //= in
      this.weight = weight; //= out
    }
  }
  public static void main(String[] args) {
    List<Order> orders = List.of(new Order("x", 3, 1), new Order("y", 4, 2), new Order("x", 5, 3));
    orders.get(0).amount += args.length; //= in
    long heavy = orders.stream().filter(order -> order.weight > 1).count(); //= out
    Map<String, Integer> totals = orders.stream()
        .collect(Collectors.groupingBy(order -> order.city, Collectors.summingInt(order -> order.amount))); //= in
    System.out.println(totals); //= slice`totals`

    List<Order> picked = orders.stream().skip(1).collect(Collectors.toList()); //= in
    picked.get(0).amount = 40; //= in
    int amount = orders.get(1).amount;
    System.out.println(amount); //= slice`amount`
  }
}
