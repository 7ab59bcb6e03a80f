import com.fasterxml.jackson.databind.ObjectMapper;
public class JacksonSetter {
  public static class Bill {
    private int net = 1; //= in
    private int cents;
    public void setEuros(int euros) {
      cents = euros * 100; //= in
    }
  }
  public static void main(String[] args) throws Exception {
    String json = "{\"euros\":3}"; //= in
    Bill bill = new ObjectMapper().readValue(json, Bill.class);
    int cents = bill.cents + bill.net;
    int spare = args.length; //= out
    System.out.println(cents); //= slice`cents`
  }
}
