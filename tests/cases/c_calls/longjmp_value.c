#include <setjmp.h>
static jmp_buf escape;
int main(int argc, char **argv) {
  int code = setjmp(escape); //= slice`code`
  int reason = argc + 1; //= in
  int other = argc + 2; //= out
  if (!code)
    longjmp(escape, reason); //= in
  return 0;
}
