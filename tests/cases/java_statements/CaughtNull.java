public class CaughtNull {
  static class Node { Node next; int value; }
  public static void main(String[] args) {
    Node head = new Node();
    head.next = new Node(); //= in
    head.value = 4; //= out`4`
    Node at = head;
    int steps = 0;
    try {
      at.value++;
      while (true) {
        at = at.next; //= in
        steps++; //= in
      }
    } catch (NullPointerException e) {
      System.out.println(steps); //= slice`steps`
    }
  }
}
