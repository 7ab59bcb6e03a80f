import java.util.*;
import lombok.*;
public class GeneratedImplementations {
  interface Priced { int getPrice(); }
  @Data static class Item implements Priced { private int price; private int weight; }
  public static void main(String[] args) {
    @Value class Local { int base; int other; }
    Item item = new Item();
    item.setPrice(3); //= in
    item.setWeight(4); //= out
    List<Priced> all = new ArrayList<>(List.of(item));
    int got = new Local(5, 6).getBase(); //= in`5` out`6`
    for (val each : all) got += each.getPrice();
    got += all.stream().mapToInt(Priced::getPrice).sum();
    System.out.println(got); //= slice`got`
  }
}
