public class ForwardToHandler {
  public static void main(String[] args) {
    int index = args.length; //= forward`index`
    int[] cells = new int[1]; //= out
    int failed = 0; //= out
    try {
      cells[index] = 1;
    } catch (RuntimeException e) {
      failed = 1; //= in
    }
    System.out.println(failed); //= in
  }
}
