#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
int main(void) {
  char text[1], other[1];
  int file = open("data", O_RDWR); //= in
  char *one = mmap(0, 2, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0); //= in
  char *two = mmap(0, 2, PROT_READ, MAP_SHARED, file, 0); //= in
  text[0] = 'a'; //= in
  other[0] = 'b'; //= out
  write(file, text, 1); //= in
  one[1] = 'c'; //= in
  return two[0] + two[1]; //= slice`two[0] + two[1]`
}
