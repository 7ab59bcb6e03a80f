enum slot { FIRST, SECOND = FIRST + 2, THIRD };
int f(int a, int b) {
  int slots[THIRD + 1];
  slots[SECOND] = a; //= in
  slots[THIRD] = b; //= out
  return slots[sizeof(short)]; //= slice
}
