static int whole(int n) { return n + 1; } //= in
static int real(double d) { return d / 2; } //= out
int main(int argc, char **argv) {
  int r = _Generic(argc, int: whole, default: real)(argc); //= in`whole` out`real`
  return r; //= slice`r`
}
