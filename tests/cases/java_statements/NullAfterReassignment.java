public class NullAfterReassignment {
  static class Node { Node next; int value; }
  public static void main(String[] args) {
    Node at = new Node();
    int state = 0;
    try {
      if (at != null) {
        at = at.next; //= in
        at.value = 3; //= in`at` out`3`
        state = 1;
      }
    } catch (NullPointerException e) {
      state = 2;
    }
    System.out.println(state); //= slice`state`
  }
}
