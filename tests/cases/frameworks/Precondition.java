import static com.google.common.base.Preconditions.checkArgument;
public class Precondition {
  public static void main(String[] args) {
    int size = 4; //= in
    int result = 9;
    checkArgument(size > 0); //= in
    int spare = args.length; //= out
    System.out.println(result); //= slice`result`
  }
}
