import lombok.*;
import lombok.experimental.SuperBuilder;
public class SuperBuilders {
  @Getter @SuperBuilder(toBuilder = true) abstract static class Animal<T> {
    private final int legs;
    @Builder.Default private int eyes = 2; //= in
    @Builder.Default private int ears = 2; //= out
    private T tag;
  }
  @Getter @SuperBuilder(toBuilder = true) static class Dog extends Animal<String> {
    private final int tricks;
    private final String name;
  }
  public static void main(String[] args) {
    int legs = 4; //= in
    int tricks = 7; //= in
    String name = "Rex"; //= out
    Dog dog = Dog.builder().legs(legs).name(name).tag("t").build();
    Dog older = dog.toBuilder().tricks(tricks).build();
    int got = older.getLegs() + older.getEyes() + older.getTricks();
    System.out.println(got); //= slice`got`
  }
}
