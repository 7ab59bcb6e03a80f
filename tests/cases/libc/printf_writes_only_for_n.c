#include <stdio.h>
int main(int argc, char **argv) {
  int count = 0, shown = argc;
  char name[8] = "ab";
  name[2] = 'c'; //= in
  printf("%s%n\n", name, &count); //= in
  printf("%s 100%%n %p\n", name, (void *)&shown); //= out
  printf("%d\n", count + shown); //= slice`count + shown`
  return 0;
}
