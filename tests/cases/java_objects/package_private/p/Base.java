package p;
public class Base {
  int size() { return 1; } //= in
  public int measure() { return size(); }
}
