struct row { int cells[2]; };
static struct row make(int a, int b) {
  struct row row = {{a, b}}; //= out`a` in`b`
  return row;
}
int main(int argc, char **argv) {
  int r = make(1, argc).cells[1];
  return r; //= slice`r`
}
