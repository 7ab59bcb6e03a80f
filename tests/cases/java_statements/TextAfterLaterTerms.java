public class TextAfterLaterTerms {
  static class Tag {
    int size;
    int grow() {
      size += 4; //= in
      return 0;
    }
    public String toString() { return "" + size; }
  }
  public static void main(String[] args) {
    Tag tag = new Tag();
    String line = "" + tag + tag.grow();
    tag.grow(); //= out
    System.out.println(line); //= slice`line`
  }
}
