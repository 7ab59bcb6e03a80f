#include <stdio.h>
enum { BASE = 10 }; //= forward`BASE`
int main(void) {
  int price = BASE * 2; //= in
  int weight = 3; //= out
  printf("%d\n", price);
  return weight;
}
