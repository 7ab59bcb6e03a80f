#include <string.h>
extern int measured;
int main(int argc, char **argv) {
  strlen(argv[0]); //= in
  return measured; //= slice`measured`
}
