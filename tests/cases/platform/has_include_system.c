#include <stdio.h>
int main(void) {
  int fast = 8; //= in
  int slow = 1;
#if __has_include(<sys/epoll.h>) && __has_include(<linux/limits.h>)
  int rate = fast;
#else
  int rate = slow;
#endif
  int spare = 5; //= out
  printf("%d\n", rate); //= slice`rate`
}
