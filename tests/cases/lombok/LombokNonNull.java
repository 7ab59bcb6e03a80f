import lombok.NonNull;
public class LombokNonNull {
  static int saved;
  static void save(@NonNull String key, int value) {
    saved = value;
  }
  public static void main(String[] args) {
    String key = "k"; //= in
    try {
      save(key, 7);
    } catch (NullPointerException e) {
    }
    int spare = args.length; //= out
    System.out.println(saved); //= slice`saved`
  }
}
