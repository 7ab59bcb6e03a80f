public class AbstractRedeclared {
  interface Source<T> { T get(int n); }
  interface Words extends Source<String> { String get(int n); }
  interface Sink<T> { int put(T item); }
  interface WordSink extends Sink<String> { int put(String word); default int put(Integer n) { return -1; } } //= out`-1`
  public static void main(String[] args) {
    Words words = n -> "w" + n; //= in
    WordSink sink = word -> word.length(); //= in
    Source<String> source = words;
    Sink<String> general = sink;
    int size = general.put(source.get(3)); //= in`3`
    System.out.println(size); //= slice`size`
  }
}
