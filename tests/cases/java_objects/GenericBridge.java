public class GenericBridge {
  interface Sink<T> { int take(T item); }
  static class Words {
    public int take(String word) { return word.length(); } //= in
    public int take(Integer number) { return number; } //= out
  }
  static class WordSink extends Words implements Sink<String> {}
  static <T> int feed(Sink<T> sink, T item) { return sink.take(item); }
  public static void main(String[] args) {
    int size = feed(new WordSink(), "abc"); //= in`"abc"`
    System.out.println(size); //= slice`size`
  }
}
