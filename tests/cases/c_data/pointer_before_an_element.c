struct row { int id, cells[4]; };
int main(int argc, char **argv) {
  struct row r = {0};
  int *p = &r.cells[2];
  p[-1] = argc; //= in
  p[1] = 9; //= out
  return r.cells[1]; //= slice
}
