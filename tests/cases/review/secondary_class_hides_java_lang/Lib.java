class Lib {}
class Number { int n; Number(int k) {
    n = k; //= in
}
  int intValue() {
    return n * 2; //= in
} }
