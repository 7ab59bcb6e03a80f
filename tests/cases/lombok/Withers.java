import lombok.*;
public class Withers {
  @Value @With static class Trip { int miles; String driver; }
  @With @Builder record Stop(int minutes, String town) {}
  public static void main(String[] args) {
    int miles = 12; //= in
    String driver = "second"; //= out
    int minutes = 5; //= in
    String town = "x"; //= out
    Trip trip = new Trip(1, "first").withMiles(miles).withDriver(driver);
    Stop stop = Stop.builder().minutes(minutes).build().withTown(town);
    int got = trip.getMiles() + stop.minutes();
    System.out.println(got); //= slice`got`
  }
}
