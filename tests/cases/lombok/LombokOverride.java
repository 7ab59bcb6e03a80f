import lombok.*;
public class LombokOverride {
  static class Fault { public String getCode() { return "none"; } }
  @Getter static class Timeout extends Fault { String code; }
  public static void main(String[] args) {
    Timeout t = new Timeout();
    t.code = "T1"; //= in
    String got = t.getCode();
    int spare = args.length; //= out
    System.out.println(got); //= slice`got`
  }
}
