int f(int n) {
  int a = 1; //= in
  int z = 0; //= out
  int *p = &(static int){0};
  int old = *p;
  *p = a;
  return old; //= slice`old`
}
int main(void) { f(1); return f(2); }
