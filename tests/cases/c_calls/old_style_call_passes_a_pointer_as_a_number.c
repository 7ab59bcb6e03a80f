static void set(word, n) long word; {
  *(int *)word = n; //= in
}
int main(int argc, char **argv) {
  int x = 0;
  int y = 0;
  set(&x, argc); //= in
  y = argc; //= out
  return x; //= slice`x`
}
