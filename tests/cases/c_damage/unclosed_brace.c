static int twice(int n) {
  int r = 0, spare = 0;
  if (n) {
    r = 1; //= out
  r = n * 2; //= in
  spare = n; //= out
  return r;
}
int main(int argc, char **argv) {
  int other = argc; //= out
  return twice(argc); //= slice
}
