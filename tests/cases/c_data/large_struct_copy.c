struct big { int head; int *target; char text[400]; int rows[9][9]; };
int main(int argc, char **argv) {
  int x = 0;
  struct big a, b, *p = &a;
  p->target = &x; //= in
  p->rows[3][4] = argc; //= in
  b = *p; //= in
  p->rows[3][4] = 0; //= out
  *b.target = b.rows[3][4]; //= in
  return x; //= slice`x`
}
