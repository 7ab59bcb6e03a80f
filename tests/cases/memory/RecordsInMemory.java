import java.util.*;
public class RecordsInMemory {
  record Price(int amount, String currency) {}
  record Line(Price price, String note) {}
  record Cell(int row, int column) {
    Cell {
      column = Math.max(column, 0); //= out
    }
  }
  record Limit(int low, int high) {}
  record Entry(int key, int weight) {}
  static Limit limit;

  public static void main(String[] args) {
    record Local(int wanted, int other) {}
    String unwanted = "a" + args.length; //= out
    int spare = args.length * 2; //= out
    int amount = args.length + 1; //= in
    int row = args.length + 2; //= in
    int low = args.length + 3; //= in
    int key = args.length + 4; //= in
    int wanted = args.length + 5; //= in
    Map<String, Line> lines = new HashMap<>();
    lines.put("k", new Line(new Price(amount, unwanted), unwanted));
    Cell[] cells = {new Cell(row, spare)};
    limit = new Limit(low, spare);
    var entries = List.of(new Entry(key, spare));
    List<Local> locals = new ArrayList<>();
    locals.add(new Local(wanted, spare));
    int sum = lines.get("k").price().amount() + cells[0].row() + limit.low;
    for (var entry : entries) sum += entry.key();
    for (Local local : locals) sum += local.wanted();
    System.out.println(sum); //= slice`sum`
  }
}
