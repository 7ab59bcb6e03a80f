#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>
#include <sys/socket.h>
int main(void) {
  int a = 1; //= in
  int b = 10; //= in
  int c = 100; //= in
  int d = 1000; //= in
  int e = 10000; //= in
  int f = 100000; //= in
  int flags = 0;
#ifdef EWOULDBLOCK
  flags += a;
#endif
#ifdef MSG_NOSIGNAL
  flags += b;
#endif
#if _POSIX_TIMERS > 0
  flags += c;
#endif
#ifdef _SC_NPROCESSORS_ONLN
  flags += d;
#endif
#ifdef __GLIBC__
  flags += e;
#endif
#ifdef AF_INET6
  flags += f;
#endif
  int spare = 5; //= out
  printf("%d\n", flags); //= slice`flags`
}
