#include <sys/stat.h>
int f(const char *path, int n) {
  struct stat status;
  int spare = n; //= out
  stat(path, &status); //= in
  return status.st_size; //= slice
}
