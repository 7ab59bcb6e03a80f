#include <stdio.h>
#define BASE 10 //= forward`BASE`
int main(void) {
  int price = BASE * 2; //= in
  int weight = 3; /* not BASE */ //= out
  printf("%d\n", price);
  return weight;
}
