struct board { int cells[2][2]; int moves; };
int main(int argc, char **argv) {
  struct board b = {0};
  int *p = &b.cells[0][0];
  p[argc + 2] = 1; //= in
  b.moves = 4; //= out
  return b.cells[1][1]; //= slice
}
