import java.util.*;
public class TaskMayNotHaveRun {
  static int level, last, shown;
  static class Named {
    public String toString() {
      shown = 2; //= in
      return "";
    }
  }
  public static void main(String[] args) {
    level = args.length; //= in
    Runtime.getRuntime().addShutdownHook(new Thread(() -> level = 0));
    last = 1; //= in
    Arrays.asList(args).forEach(text -> last = 2); //= in
    shown = 1; //= in
    List<Named> named = new ArrayList<>();
    if (args.length > 1) named.add(new Named()); //= in
    String text = "" + named; //= in
    text += "!"; //= out
    System.out.println(level + last + shown); //= slice`level + last + shown`
  }
}
