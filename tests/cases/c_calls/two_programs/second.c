int scale(int n) { return n * 3; } //= out
int main(int argc, char **argv) {
  return scale(argc); //= out
}
