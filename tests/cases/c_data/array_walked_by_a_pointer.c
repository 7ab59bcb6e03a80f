int main(int argc, char **argv) {
  int cells[4] = {1, 2, 3, 4}; //= in`3`
  int *p = cells;
  for (int i = 0; i < argc; i++)
    p = &p[1];
  *p = 9; //= in
  p = cells; //= out
  return cells[2]; //= slice`cells[2]`
}
