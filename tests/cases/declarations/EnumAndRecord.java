class EnumAndRecord {
  enum Size { SMALL, LARGE } //= forward`LARGE`
  record Point(int x, int y) {} //= forward`x`

  Size large() { return Size.LARGE; } //= in`return`
  Size small() { return Size.SMALL; } //= out
  int left(Point p) { return p.x(); } //= in`return`
  int top(Point p) { return p.y(); } //= out
  int price(Size size) {
    switch (size) {
      case LARGE: return 2; //= in`2`
      default: return 1;
    }
  }
}
