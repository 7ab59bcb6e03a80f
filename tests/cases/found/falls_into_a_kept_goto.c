#include <stdio.h>
int main(int argc, char **argv) {
  int b = 2;
  goto start;
set:
  b = 7; //= in
done:
  goto end;
skip:
  goto done;
test:
  if (argc > 1) goto set; //= in
  goto end;
start:
  if (argc < 3) goto test;
  goto skip;
end:
  printf("%d\n", b); //= slice`b`
  return 0; //= out
}
