public class Concatenation {
  static class Tag {
    String text = "a"; //= in
    int uses = 0; //= out
    public String toString() { return text; } //= in
  }
  public static void main(String[] args) {
    Tag tag = new Tag();
    tag.text += args.length; //= in
    tag.uses = 4; //= out
    String line = "<" + tag + ">"; //= in
    tag.text = "late"; //= out
    System.out.println(line); //= slice`line`
  }
}
