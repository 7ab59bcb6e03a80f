#include <stdio.h>
#include <string.h>
int main() {
  char text[8] = "ab";
  auto at = text;
  text[2] = 'c'; //= in
  auto n = strlen(at);
  int spare = 5; //= out
  printf("%zu\n", n); //= slice`n`
}
