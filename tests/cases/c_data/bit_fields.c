struct flags { unsigned ready : 1, : 2, count : 5; };
int f(struct flags *flags, int a, int b) {
  flags->ready = a; //= out
  flags->count = b; //= in
  return flags->count; //= slice
}
