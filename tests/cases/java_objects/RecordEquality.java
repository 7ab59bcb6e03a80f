public class RecordEquality {
  record Key(int id, String name) {}
  public static void main(String[] args) {
    int id = args.length; //= in
    String name = "b"; //= in
    int noise = 3; //= out
    boolean same = new Key(id, "a").equals(new Key(0, name));
    System.out.println(same); //= slice`same`
  }
}
