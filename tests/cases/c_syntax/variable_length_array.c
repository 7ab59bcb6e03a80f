int f(int n, int m) {
  int rows = n + 1; //= in
  int spare = m * 2; //= out
  int grid[rows][3];
  rows = 0; //= out
  return sizeof grid; //= slice
}
