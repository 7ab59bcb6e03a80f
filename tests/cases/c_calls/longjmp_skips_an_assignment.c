#include <setjmp.h>
static jmp_buf escape;
static void check(int n) {
  if (n) longjmp(escape, 1); //= in
}
int main(int argc, char **argv) {
  volatile int stage = 0; //= in
  volatile int other = 0;
  if (!setjmp(escape)) {
    stage = 1; //= in
    other = 1; //= out
    check(argc); //= in
    stage = 2; //= in
  }
  return stage; //= slice`stage`
}
