import java.util.*;
import java.util.logging.*;
public class Logging {
  static final Logger LOG = Logger.getLogger("shop");
  public static void main(String[] args) {
    List<String> names = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    names.add("a"); //= in
    text.append(args.length).append('x'); //= in
    LOG.info("names " + names); //= out
    LOG.log(Level.FINE, "text {0}", text); //= out
    LOG.fine(() -> String.join(",", names)); //= out
    System.err.printf("%s %s%n", names, text); //= out
    String shown = String.format("%s", names) + text.length(); //= out
    Objects.hash(names, text); //= out
    int size = names.size() + text.length();
    System.out.println(size); //= slice`size`
  }
}
