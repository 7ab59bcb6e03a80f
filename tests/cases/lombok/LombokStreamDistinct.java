import java.util.*;
import lombok.*;
public class LombokStreamDistinct {
  @Data static class Tag { String name; void rename(String to) { name = to; } }
  public static void main(String[] args) {
    Tag a = new Tag(), b = new Tag();
    a.rename("x"); //= in
    b.rename("y");
    long n = List.of(a, b).stream().distinct().count();
    int spare = args.length; //= out
    System.out.println(n); //= slice`n`
  }
}
