public class CaughtCastAndUnboxing {
  public static void main(String[] args) {
    Object thing = args.length > 0 ? "text" : (Object) 3; //= in
    Integer boxed = args.length > 1 ? Integer.valueOf(1) : null; //= in
    int step = 0;
    try {
      Integer number = (Integer) thing; //= in`thing`
      step = 1;
      int plain = boxed; //= in`boxed`
      step = 2;
      thing = null; //= out
    } catch (ClassCastException | NullPointerException e) {
      step += 10;
    }
    System.out.println(step); //= slice`step`
  }
}
