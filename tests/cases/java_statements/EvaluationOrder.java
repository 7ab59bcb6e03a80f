public class EvaluationOrder {
  public static void main(String[] args) {
    int i = args.length; //= in
    int first = i + (i = 5) * 0; //= in`i = 5`
    i = 6; //= in
    int old = i++; //= in
    i = 7; //= out
    System.out.println(first + old); //= slice`first + old`
  }
}
