class FieldBackward {
  private int count = 1; //= slice`count` in`1`
  private int total;

  void set(int n) {
    count = n; //= in
    total = n; //= out
  }
  void fill() { set(9); } //= in`9`
  void show() { Missing.print(this); } //= out
  int count() { return count; } //= out
}
