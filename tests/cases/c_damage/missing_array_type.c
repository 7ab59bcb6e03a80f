#include "absent.h"
static void fill(char *text, int n) {
  text[0] = n; //= in
}
int main(int argc, char **argv) {
  name_t name;
  fill(name, argc); //= in
  int other = name[1]; //= out
  return name[0]; //= slice
}
