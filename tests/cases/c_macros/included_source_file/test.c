#include "counter.c"
int main(int argc, char **argv) {
  bump(argc); //= in
  return count; //= slice`count`
}
