class FieldForward {
  private int count; //= forward`count`
  private int total;
  static class Other { int count; }

  void set(int n) { count = n; total = n; } //= out
  int count() { return count; } //= in`return`
  int twice() { return count() * 2; } //= in`*`
  int total() { return total; } //= out
  int other(Other o) { return o.count; } //= out
}
