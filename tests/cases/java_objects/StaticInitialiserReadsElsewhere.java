public class StaticInitialiserReadsElsewhere {
  static int level;
  static class Snapshot { static int taken = level; } //= in
  public static void main(String[] args) {
    level = 4; //= in
    int first = Snapshot.taken; //= in`Snapshot.taken`
    level = 5;
    first += level; //= out
    System.out.println(Snapshot.taken); //= slice`Snapshot.taken`
  }
}
