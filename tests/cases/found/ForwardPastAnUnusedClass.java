public class ForwardPastAnUnusedClass {
  static int base;
  static int derived = base + 33; //= forward`derived`
  static int later = 4;
  static class Unused { int early = later + 34; }
  public static void main(String[] args) {
    int sum = derived + args.length; //= in
    System.out.println(sum); //= in
    System.out.println(later); //= out
  }
}
