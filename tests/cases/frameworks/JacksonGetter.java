import com.fasterxml.jackson.databind.ObjectMapper;
public class JacksonGetter {
  static int rate = 1;
  public static class Bill {
    int net;
    public int getGross() {
      return net * rate; //= in
    }
  }
  public static void main(String[] args) throws Exception {
    Bill bill = new Bill();
    bill.net = 10; //= in
    rate = 3; //= in
    String json = new ObjectMapper().writeValueAsString(bill);
    int spare = args.length; //= out
    System.out.println(json); //= slice`json`
  }
}
