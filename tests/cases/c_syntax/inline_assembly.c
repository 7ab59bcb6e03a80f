int f(int a, int b) {
  int out, spare;
  a += 1; //= in
  spare = b; //= out
  __asm__ volatile("mov %1, %0" : "=r"(out) : [in] "r"(a) : "cc"); //= in
  return out; //= slice`out`
}
