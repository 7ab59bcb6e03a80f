static int twice(int n) { return n * 2; } //= in
static int thrice(int n) { return n * 3; } //= out
static int (*pick(int which))(int) {
  return twice; //= in
}
int main(int argc, char **argv) {
  int (*other)(int) = thrice; //= out
  int r = (*pick(0))(argc); //= in
  return r; //= slice`r`
}
