import lombok.*;
public class IncludedMembers {
  static int rate;
  @ToString static class Base { int id; }
  @ToString(callSuper = true) static class User extends Base {
    int age;
    int[] marks = new int[1];
    @ToString.Exclude String secret;
    static int count;
    int getAge() { return age + 1; } //= in
    @ToString.Include int fee() { return rate; } //= in
  }
  public static void main(String[] args) {
    User user = new User();
    user.id = 1; //= in
    user.age = 2; //= in
    user.marks[0] = 3; //= in
    user.secret = "s"; //= out
    User.count = 4; //= out
    rate = 5; //= in
    String text = user.toString();
    System.out.println(text); //= slice`text`
  }
}
