// A missing library reads the components of a record that it is handed. This one is lowered as an object.
import java.util.List;
import vendor.Json;
public class UnseenReadsStoredRecord {
  public record Sale(String city, int amount) {}
  public static void main(String[] args) {
    int other = 3; //= out
    int amount = args.length; //= in
    List<Sale> sales = List.of(new Sale("a", amount));
    String text = Json.write(sales);
    System.out.println(text); //= slice`text`
  }
}
