import java.util.*;
public class Views {
  public static void main(String[] args) {
    Map<String, Integer> stock = new TreeMap<>();
    Map<String, Integer> other = new TreeMap<>();
    Collection<Integer> values = stock.values(); //= in
    stock.put("a", args.length); //= in
    stock.put("b", 2); //= in
    other.put("a", 9); //= out
    stock.keySet().remove("b"); //= in
    for (Map.Entry<String, Integer> entry : stock.entrySet())
      entry.setValue(entry.getValue() + 5); //= in
    for (String key : stock.keySet()) System.out.println(key); //= out
    int looked = stock.get("a"); //= out
    System.out.println(values); //= slice`values`

    Integer[] array = {1, 2, 3, 4};
    List<Integer> list = Arrays.asList(array); //= in
    list.subList(1, 3).set(0, 20); //= in
    List<Integer> copy = new ArrayList<>(list); //= out
    copy.set(1, 7); //= out
    System.out.println(array[1]); //= slice`array[1]`
  }
}
