#include <stdio.h>
int main(int argc, char **argv) {
  int shown = 0;
  goto start;
show:
  shown = 1; //= in
  goto end;
start:
  if (argc > 1) goto later; //= in
  if (argc > 5) goto show;
again:
  goto show; //= in
later:
  if (argc > 2) goto again; //= in`argc` in`goto again`
end:
  printf("%d\n", shown); //= slice`shown`
  return 0; //= out
}
