int main(int argc, char **argv) {
  int x = argc; //= in
  return x; //= slice`x`
}
