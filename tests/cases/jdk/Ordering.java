import java.util.*;
public class Ordering {
  static class Task implements Comparable<Task> {
    int id, rank, cost, age;
    Task(int id, int rank, int cost, int age) {
      this.id = id; //= in
      this.rank = rank; //= in
      this.cost = cost; //= in
      this.age = age; //= out
    }
    public int compareTo(Task other) {
      return age - other.age; //= out
    }
  }
  static class Word implements Comparable<Word> {
    int length;
    public int compareTo(Word other) {
      return length - other.length; //= in
    }
  }
  public static void main(String[] args) {
    List<Task> tasks = new ArrayList<>(List.of(new Task(1, 2, 3, 4), new Task(2, 2, 1, 5)));
    tasks.sort(Comparator.<Task>comparingInt(task -> task.rank).thenComparing(task -> task.cost)); //= in
    System.out.println(tasks.get(0).id); //= slice`tasks.get(0).id`

    int sign = args.length - 1; //= in
    Queue<Integer> queue = new PriorityQueue<>((a, b) -> sign * (a - b)); //= in
    queue.add(1);
    queue.add(2);
    System.out.println(queue.peek()); //= slice`queue.peek()`

    Word first = new Word(), second = new Word();
    first.length = 4; //= in
    Word[] words = {first, second};
    Comparator<Word> order = args.length > 5 ? (a, b) -> 0 : null;
    Arrays.sort(words, order); //= in
    boolean swapped = words[0] == second;
    System.out.println(swapped); //= slice`swapped`
  }
}
