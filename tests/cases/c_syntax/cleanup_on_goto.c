static int released;
static void release(int *held) {
  released = *held; //= in
}
int f(int n) {
  {
    int held __attribute__((cleanup(release))) = n; //= in
    n = 0; //= out
    goto out;
  }
out:
  return released; //= slice`released`
}
