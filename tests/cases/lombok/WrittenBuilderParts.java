import lombok.*;
public class WrittenBuilderParts {
  @Getter @Builder(setterPrefix = "with", buildMethodName = "done") static class Login {
    int pin;
    int tries;
    static class LoginBuilder {
      LoginBuilder withPin(int pin) {
        this.pin = pin * 31; //= in
        return this;
      }
    }
  }
  @Builder(builderMethodName = "sum", builderClassName = "Sum")
  static int add(int a, int b, int unused) {
    return a + b; //= in
  }
  public static void main(String[] args) {
    int tries = 3; //= out
    int unused = 4; //= out
    int b = 5; //= in
    int pin = Login.builder().withPin(12).withTries(tries).done().getPin(); //= in`12`
    int got = sum().a(pin).b(b).unused(unused).build();
    System.out.println(got); //= slice`got`
  }
}
