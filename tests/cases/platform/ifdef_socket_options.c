#include <fcntl.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/mman.h>
#include <netinet/tcp.h>
#include <signal.h>
int main(void) {
  int a = 1; //= in
  int b = 10; //= in
  int c = 100; //= in
  int d = 1000; //= in
  int e = 10000; //= in
  int flags = 0;
#ifdef O_CLOEXEC
  flags += a;
#endif
#ifdef SO_REUSEPORT
  flags += b;
#endif
#ifdef MAP_ANONYMOUS
  flags += c;
#endif
#ifdef TCP_KEEPIDLE
  flags += d;
#endif
#ifdef SIGWINCH
  flags += e;
#endif
  int spare = 5; //= out
  printf("%d\n", flags); //= slice`flags`
}
