import java.util.*;
public class LibraryFailures {
  public static void main(String[] args) {
    List<Integer> list = new ArrayList<>();
    StringBuilder trace = new StringBuilder();
    String digits = args.length > 0 ? "1" : "x"; //= in
    list.add(1); //= in
    int state = 0;
    try {
      trace.append("parse"); //= out
      Integer.parseInt(digits); //= in
      state = 1;
    } catch (NumberFormatException e) {
      state += 10;
    }
    try {
      System.out.println("get"); //= out
      list.get(args.length); //= in
      state += 100;
    } catch (IndexOutOfBoundsException e) {
      state += 1000;
    }
    Optional<String> name = Optional.of("a").filter(text -> args.length == 0); //= in
    try {
      name.orElseThrow(() -> new IllegalStateException("none")); //= in
    } catch (IllegalStateException e) {
      state += 10000;
    }
    System.out.println(state); //= slice`state`
  }
}
