import java.util.*;
import java.util.stream.*;
public class StreamOfObjects {
  static class Person {
    String name;
    int age, height;
    int age() { return age; } //= in
  }
  public static void main(String[] args) {
    Person person = new Person();
    person.name = "Ada"; //= in
    person.age = 36; //= in
    person.height = 170; //= out
    List<String> names = Stream.of(person)
        .sorted(Comparator.comparing(Person::age)) //= in
        .map(each -> each.name) //= in
        .collect(Collectors.toList());
    var result = names.get(0);
    System.out.println(result); //= slice`result`
  }
}
