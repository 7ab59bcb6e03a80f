int scale(int n) { return n * 2; } //= in
int main(int argc, char **argv) {
  return scale(argc); //= slice
}
