public class NullAlreadyTested {
  static class Node { int value; }
  static int visit(Node tested, Node untested) {
    if (tested == null) return 0; //= in
    tested.value++; //= out
    untested.value++; //= in`untested`
    return 1; //= in
  }
  public static void main(String[] args) {
    int state;
    try {
      state = visit(new Node(), args.length > 0 ? new Node() : null); //= in`null`
    } catch (NullPointerException e) {
      state = 2; //= in
    }
    System.out.println(state); //= slice`state`
  }
}
