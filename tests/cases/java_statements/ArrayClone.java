public class ArrayClone {
  public static void main(String[] args) {
    int[] original = {args.length, 2};
    original[0] += 3; //= in
    int[] copy = original.clone(); //= in
    original[0] = 9; //= out
    System.out.println(copy[0]); //= slice`copy[0]`
  }
}
