static int first(int n) {
  n++; //= out
int main(int argc, char **argv) {
  int x = argc + 1; //= in
  return x; //= slice`x`
}
