int main(int argc, char **argv) {
  char first[4] = {0}, second[4] = {0};
  char *p = first + 1;
  char *moved = second + (p - first);
  *moved = argc; //= in
  first[1] = 2; //= out
  return second[1]; //= slice`second[1]`
}
