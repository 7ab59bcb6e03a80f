#include <setjmp.h>
static jmp_buf escape;
static int progress, noise;
static void work(int n) {
  progress = 1; //= in
  noise = 1; //= out
  if (n > 2) //= in
    longjmp(escape, 1); //= in
  progress = 2;
}
int main(int argc, char **argv) {
  if (setjmp(escape)) //= in
    return progress; //= slice`progress`
  work(argc); //= in
  return 0;
}
