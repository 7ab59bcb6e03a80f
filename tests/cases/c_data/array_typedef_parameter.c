typedef int pair[2];
static void set(pair p, int n) {
  p[1] = n; //= in
  p[0] = 0; //= out
}
int main(int argc, char **argv) {
  pair p;
  set(p, argc); //= in
  return p[1]; //= slice`p[1]`
}
