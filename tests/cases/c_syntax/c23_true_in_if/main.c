#include <stdio.h>
#define WITH_BONUS true
int main() {
  int bonus = 2; //= in
  int r = 0;
#if WITH_BONUS
  r = bonus;
#endif
  int spare = 5; //= out
  printf("%d\n", r); //= slice`r`
}
