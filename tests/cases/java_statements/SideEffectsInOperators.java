public class SideEffectsInOperators {
  public static void main(String[] args) {
    int a = 0, b = 0, c = 0;
    boolean go = args.length == 0; //= in
    boolean both = go && ++a > 0; //= in`++a` out`both`
    int pick = both ? b++ : c++; //= out
    System.out.println(a); //= slice`a`
  }
}
