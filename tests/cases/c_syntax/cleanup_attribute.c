static int released;
static void release(int *held) {
  released += *held; //= in
}
static void work(int n) {
  __attribute__((cleanup(release))) int held = 1; //= in
  if (n > 3) //= in
    goto out; //= in
  held = n; //= in
  n = 0; //= out
out:
  return;
}
int main(int argc, char **argv) {
  work(argc); //= in
  return released; //= slice`released`
}
